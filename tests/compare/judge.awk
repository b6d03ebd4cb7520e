# Reads the prelude, the cases, and what Singular printed for them. Prints a script for each case
# with a difference, and adds the words that describe the cases to the file `tally`.
#
# Each call is announced as `@call ENGINE METHOD|value|REFUSAL|...`, with `no value` where only one
# of the refusals is right.

function differs(why) {
  if (current in reported) return
  reported[current] = 1
  differences++
  printf "// DIFFERENCE in case %s of seed %s, %s: %s\n%s%squit;\n\n", current, seed, call, why,
    prelude, script[current]
}

function settle() {
  if (pending) differs("neither a value nor an error")
  pending = 0
}

FILENAME == ARGV[1] { prelude = prelude $0 "\n"; next }
FILENAME == ARGV[2] {
  if ($1 == "\"@case") drawn = $2
  script[drawn] = script[drawn] $0 "\n"
  next
}

$1 == "@case" {
  settle()
  current = $2
  call = "before the calls"
  print "systems" >>tally
  for (k = 3; k <= NF; k++) print $k >>tally
  kind = $0 ~ /system-multiple/ ? "where a root is planted twice" : "elsewhere"
  next
}
$1 == "@call" {
  settle()
  count = split(substr($0, 7), allowed, "|")
  call = allowed[1]
  pending = 1
  next
}
/^\/\/ \*\* turning to the exact engine/ && call ~ /^auto/ { next }
$1 == "@end" { settle(); ended = 1; next }
$1 == "@right" || $1 == "@wrong" {
  pending = 0
  if (allowed[2] != "value") differs("a value where an error is right")
  else if ($1 == "@wrong") differs("the wrong value " substr($0, 8))
  else { sub(" ", "-", call); print "value-" call >>tally }
  next
}
/^ *\? (leaving|error occurred)|^ *skipping text/ { next }
/^ *\? / && pending {
  pending = 0
  for (k = 3; k <= count; k++) {
    if (index($0, allowed[k])) {
      print "refusal: " allowed[k] (allowed[k] == "path tracking" ? ", " kind : "") >>tally
      next
    }
  }
  differs("the wrong refusal" $0)
  next
}
{ differs("the output " $0) }

END {
  if (!ended) differs("Singular crashed or did not finish, and the rest of this batch was not run")
  exit differences > 0
}
