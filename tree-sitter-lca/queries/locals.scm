(abstraction) @local.scope

(binder name: (identifier) @local.definition)
(definition name: (identifier) @local.definition)

(identifier) @local.reference
