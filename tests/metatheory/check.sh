#!/usr/bin/env bash
# What `make check` runs once the library is built.
set -euo pipefail
cd "$(dirname "$0")"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() { echo "check: $*" >&2; exit 1; }
run() { coqc -q -noglob -Q . LCA "$scratch/$1"; }

# Coq lists the theorems, and the list is held against the source so that none is missed.
printf '%s\n' 'Require LCA.Theorems.' 'Set Search Output Name Only.' 'Search _ inside LCA.Theorems.' > "$scratch/names.v"
names=$(run names.v)
for name in $(sed -nE 's/^(.* )?(Theorem|Lemma|Corollary|Example|Definition) +([a-z][^ :]*).*/\3/p' Theorems.v); do
    grep -qx "Theorems.$name" <<< "$names" || fail "$name was missed"
done
count=$(grep -c . <<< "$names") || fail "Theorems.v has no theorems"
{ echo 'Require LCA.Theorems.'; printf 'Print Assumptions %s.\n' $names; } > "$scratch/closed.v"
assumptions=$(run closed.v)
closed=$(grep -cx 'Closed under the global context' <<< "$assumptions") || true
[ "$closed" = "$count" ] || fail "only $closed of $count theorems are closed:"$'\n'"$assumptions"
echo "$count theorems are closed under the global context"

# The summary covers every lemma and example, and the parts of the standard library that they use.
modules=$(printf 'LCA.%s\n' "${@%.v}" | tr / .)
summary=$(coqchk -silent -o -Q . LCA $modules 2>&1) || fail "$summary"
grep -E '^\* (Axioms|Constants|Inductives)' <<< "$summary" > "$scratch/summary"
grep -q Axioms "$scratch/summary" && ! grep -qv '<none>' "$scratch/summary" || fail "$summary"
echo "coqchk accepts the library, and finds no axiom"

for certificate in certificates/*.v; do
    cp "$certificate" "$scratch/sample.v"
    run sample.v || fail "$certificate was refused"
done
echo "the sample certificates are accepted"

while IFS='|' read -r file old new; do
    text=$(< "certificates/$file")
    [[ $text == *"$old"* ]] || fail "$file does not hold: $old"
    printf '%s\n' "${text/"$old"/"$new"}" > "$scratch/forged.v"
    ! answer=$(run forged.v 2>&1) || fail "$file was accepted with: $new"
    # A slip in the syntax would be refused too, and would show nothing.
    [[ $answer == *'could not be certified'* ]] || fail "$file with $new: $answer"
done < <(grep -v '^#' certificates/forgeries)
echo "each forgery is refused"
