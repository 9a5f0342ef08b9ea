# `make` builds the library, whose logical name is LCA. `make check` checks it and the certificates.

SOURCES := $(wildcard definitions/*.v proofs/*.v checker/*.v *.v)

.PHONY: all check clean
all: $(SOURCES:.v=.vo)

check: all
	bash check.sh $(SOURCES)

%.vo: %.v
	coqc -q -noglob -Q . LCA $<

.depend: $(SOURCES)
	coqdep -Q . LCA $(SOURCES) > $@

clean:
	rm -f .depend .*.cache .*.aux */.*.aux *.vo *.vok *.vos */*.vo */*.vok */*.vos

ifneq ($(MAKECMDGOALS),clean)
include .depend
endif
