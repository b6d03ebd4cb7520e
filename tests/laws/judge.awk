# Reads the scripts and the output of the jobs, and prints each pair of ways that breaks a law. It
# ends with the worst ratio of a cost to what its law allows, and fails if that is above 1.
#
# The laws for a list and for "at" have no allowance of their own, so they get one for the noise of
# the clock. Counts get a line or two of evaluations instead.

function law(name, way, other, factor, allowance,    ratio) {
  if (!(way in cost) || other == "") return
  if (measure == "evaluations") {
    if (cost["default"] == 0) return # The exact engine has done the job, and counts nothing.
    allowance = 60
  }
  ratio = cost[way] / (factor * other + allowance)
  pairs[name]++
  if (ratio > worst[name]) worst[name] = ratio
  if (ratio <= 1) return
  broken[name]++
  printf "// Job %s breaks the law for %s: %g %s against %g, which is %.2f times what it allows\n%s\n",
    job, name, cost[way], measure, other, ratio, is_shown++ ? "" : script
}

# A call that was cut off has taken at least the time that was left.
function settle(    kind, k) {
  if (way != "" && measure == "seconds" && way !~ /^named/) note(patience - elapsed)
  if (way == "default") unfinished++
  if ("default" in cost && way != "default") {
    for (kind in best) law("the default " kind, "default", best[kind], 1.5, 0.1)
    law("\"at\"", "at", cost["default"], 1.25, 0.02)
    for (k = 2; k <= 3; k++) law("algebraic numbers", "algebraic-" k, cost["default"], 1.5 * k, 0.1)
    if (entries == 2) law("a list", "list", cost["default"] + cost["entry"], 1.25, 0.02)
  }
  split("", cost)
  split("", best)
  way = script = ""
  entries = elapsed = is_shown = 0
}

function note(spent,    kind) {
  cost[way] += spent
  entries += way == "entry"
  kind = substr(way, 7)
  if (way ~ /^named/ && (!(kind in best) || spent < best[kind])) best[kind] = spent
}

$1 == "@job" { settle(); job = $2; jobs++; next }
$1 == "@script" { script = script substr($0, 9) "\n"; next }
$1 == "@way" { way = $2; evaluations = has_failed = 0; next }
$1 == "?" { has_failed = 1; next }
$2 == "roots" && $4 == "evaluations" { evaluations = $5 + 0; next }
$1 == "@microseconds" {
  elapsed += $2 / 1e6
  if (!has_failed) note(measure == "seconds" ? $2 / 1e6 : evaluations)
  way = ""
}

END {
  settle()
  for (name in pairs) {
    printf "// %s: %d of %d pairs break the law, and the worst ratio is %.2f\n", name, broken[name], pairs[name], worst[name]
    failures += broken[name]
    all += pairs[name]
  }
  if (failures || !all) { printf "FAILED: %d of %d pairs break a law\n", failures, all; exit 1 }
  printf "Checked: %d pairs in %d jobs obey the laws, and %d jobs did not finish\n", all, jobs, unfinished
}
