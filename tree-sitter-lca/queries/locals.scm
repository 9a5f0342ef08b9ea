[(abstraction) (local_definition)] @local.scope

(binder name: (identifier) @local.definition)
(definition name: (identifier) @local.definition)
(local_definition name: (identifier) @local.definition)

(identifier) @local.reference
