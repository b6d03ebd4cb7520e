# The part of ./run that finds the tools. It takes those of the machine if they are complete, else
# installs Debian's packages if it may, and else makes a conda environment from environment.yml.
# It expects the variables `root` and `build`.

environment=$build/environment

say() { echo "pushforward: $*" >&2; }

# Runs a command while no other ./run changes build/.
locked() {
  mkdir -p "$build"
  (
    take_lock
    "$@"
  ) 9>"$build/lock"
}

# The lists of tools. Each line `need PACKAGES TEST…` names Debian's packages for a tool, and a
# command that succeeds if the tool is there, from whatever source. A new library is also a line in
# environment.yml and in conda/recipe.yaml.
build_tools() {
  need g++ has_compiler
  need cmake has_cmake
  need ninja-build has ninja
  need pkg-config has pkg-config
  need libhwy-dev pkg-config --exists libhwy
  # Debian's Singular and FLINT are installed only where they would be used.
  singular=$(describe_singular 2>/dev/null) && singular_fits=true || singular_fits=false
  if ! has Singular || grep -qx executable=/usr/bin/Singular <<<"$singular"; then
    need "singular-ui singular-data libsingular4-dev libflint-dev" $singular_fits
    need singular-modules has_singular_modules
    need libflint-arb-dev has_arb
  elif grep -qxE 'flint=((/usr)?/lib/.*)?' <<<"$singular"; then
    need libflint-dev has_header flint/flint.h
  fi
}

test_tools() {
  need libgtest-dev pkg-config --exists gtest
  need "openmpi-bin libopenmpi-dev" has ompi_info mpicxx
  need expect has expect
  need texlive-latex-base has pdflatex
  need procps has pkill ps
  need lsof has lsof
  need git has git
  need python3-sympy has_sympy
  need form has form
  need "dpkg-dev file" has dpkg-shlibdeps file
}

need() { "${@:2}" >/dev/null 2>&1 || missing+="${missing:+ }$1"; }

has() {
  local program
  for program; do
    type -P "$program" >/dev/null || return 1
  done
}

# Debian's SymPy belongs to Debian's Python, which need not be the first on the PATH.
has_sympy() { python3 -c 'import sympy' || /usr/bin/python3 -c 'import sympy'; }

compiler() { echo "${CXX:-c++}"; }

has_compiler() {
  $(compiler) -std=c++20 -E -x c++ - <<'END'
#if __clang_major__ < 14 && __GNUC__ < 11
#error
#endif
END
}

has_cmake() { cmake --version | awk -F '[ .]' 'NR == 1 { fits = $3 * 1000 + $4 >= 3021 } END { exit !fits }'; }

has_header() { $(compiler) -E -x c++ - <<<"#include <$1>"; }

# Arb is part of FLINT 3. Without it there is no path tracking, which alone is no reason to make an
# environment or to stop.
has_arb() { has_header acb.h || has_header flint/acb.h || ! may_use_apt || [[ -f $environment/stamp ]]; }

# Without its modules, Singular warns when it makes a ring.
has_singular_modules() { [[ $(Singular -q --no-rc <<<'ring R = 0,x,dp; x*x; quit;' 2>&1) == x2 ]]; }

describe_singular() { "$root/cmake/describe-singular" "$(type -P Singular)"; }

# Sets `missing` to Debian's packages for what these lists lack.
look_for() {
  local list
  missing=
  for list; do
    $list
  done
}

# On a cluster a refused sudo is reported, so only an administrator is ever asked for a password.
may_use_apt() {
  has apt-get || return 1
  (($(id -u) != 0)) || return 0
  has sudo && { [[ " $(id -Gn) " =~ \ (sudo|admin|wheel)\  ]] || sudo -n true 2>/dev/null; }
}

install_missing() {
  local sudo=
  (($(id -u) == 0)) || sudo=sudo
  say "installing $missing"
  $sudo sh -c "apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing"
}

# Where conda and mamba are functions of the shell, a variable names the program.
find_conda() {
  local program
  for program in micromamba mamba "${MAMBA_EXE-}" conda "${CONDA_EXE-}"; do
    ! type -P "$program" || return 0
  done
  return 1
}

# An environment cannot move, so this names its place too.
environment_stamp() { cat "$root/environment.yml" && echo "# $environment"; }

has_environment() { [[ -f $environment/stamp && $(environment_stamp) == "$(<"$environment/stamp")" ]]; }

# The machine's compiler serves unless it is missing or too old.
make_environment() {
  ! has_environment || return 0
  say "making $environment with $1, since this machine lacks: ${missing:-a Singular with its headers}"
  rm -rf "$environment" "$build/CMakeCache.txt"
  cp "$root/environment.yml" "$build/"
  has_compiler &>/dev/null || echo "  - cxx-compiler" >>"$build/environment.yml"
  [[ -w ${HOME-} ]] || export HOME=$build # The downloads are kept under the home folder.
  if ! CONDA_ALWAYS_YES=true MAMBA_ALWAYS_YES=true CONDA_CHANNEL_PRIORITY=strict \
    "$1" env create --quiet --prefix "$environment" --file "$build/environment.yml"; then
    say "$1 could not make the environment; docs/installing.md lists what is needed"
    return 1
  fi
  environment_stamp >"$environment/stamp"
}

enter_environment() {
  [[ ! -x $environment/bin/c++ ]] || export CC=$environment/bin/cc CXX=$environment/bin/c++
  export PATH=$environment/bin:$PATH
  export PKG_CONFIG_PATH=$environment/lib/pkgconfig${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH}
}

is_ready() { [[ ! $missing ]] && $singular_fits; }

# Puts the build tools on the PATH, and sets `singular` to the description of the Singular that will
# start. A Singular of the user's own that lacks its headers is replaced only for want of apt.
find_build_tools() {
  local conda wants_environment=true
  look_for build_tools
  ! is_ready || return 0
  if [[ ! -f $environment/stamp ]] && may_use_apt; then
    [[ ! $missing ]] || install_missing || true
    look_for build_tools
    [[ $missing ]] || wants_environment=false
  fi
  if $wants_environment && { conda=$(find_conda) || has_environment; }; then
    locked make_environment "$conda"
    enter_environment
    look_for build_tools
  fi
  if [[ $missing ]]; then
    say "please install what Debian calls: $missing"
    has_environment || say "without root, install micromamba, mamba or conda instead"
    exit 1
  fi
  singular=$(describe_singular) # It says what a Singular lacks.
}

# A test is skipped if it needs a tool that cannot be had.
find_test_tools() {
  look_for test_tools
  if [[ $missing ]] && may_use_apt; then
    install_missing || true
    look_for test_tools
  fi
  [[ ! $missing ]] || say "some tests cannot run without what Debian calls: $missing"
}
