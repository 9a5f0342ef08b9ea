# `make` builds the library, whose logical name is LCA.

SOURCES := $(wildcard definitions/*.v proofs/*.v checker/*.v *.v)

.PHONY: all clean
all: $(SOURCES:.v=.vo)

%.vo: %.v
	coqc -q -noglob -Q . LCA $<

.depend: $(SOURCES)
	coqdep -Q . LCA $(SOURCES) > $@

clean:
	rm -f .depend .*.cache .*.aux */.*.aux *.vo *.vok *.vos */*.vo */*.vok */*.vos

ifneq ($(MAKECMDGOALS),clean)
include .depend
endif
