#!/usr/bin/env bash
# What is installed or packaged runs the main job, and needs nothing of the checkout.
source "$SOURCE/tests/shell/common.bash"
unset SINGULARPATH
main_job() { "$@" -q abhy.sing </dev/null | grep "^Checked: these 42 terms"; }

cp "$SOURCE/examples/abhy.sing" .
cmake --install "$BUILD" --prefix "$PWD/own prefix" >/dev/null
cpack --config "$BUILD/CPackConfig.cmake" -B package >/dev/null
DESTDIR=$PWD/installed cmake --install "$BUILD" >/dev/null

SINGULARPATH="$PWD/own prefix/share/singular/LIB" main_job Singular

for needed in singular-ui singular-modules singular-data libflint libhwy; do
  dpkg-deb --field package/*.deb Depends | grep -q "$needed" || fail "the package does not need $needed"
done
dpkg-deb --extract package/*.deb unpacked

if find "own prefix" installed unpacked -lname '/*' | grep . ||
  grep -rlF -e "$BUILD/singular" -e "$SOURCE/singular-lib" "own prefix" installed unpacked; then
  fail "these files lead back to the checkout"
fi

# Singular searches relative to its executable. So a copy of it in these trees finds what it would
# find after the same files had gone to /, and this machine stays as it is.
singular=$("$SOURCE/cmake/describe-singular" Singular | sed -n 's/^executable=//p')
prefix=$(dirname "$(dirname "$singular")")
for tree in installed unpacked; do
  mkdir "$tree$prefix/bin"
  cp "$singular" "$tree$prefix/bin/"
  cp -sn "$prefix"/share/singular/LIB/*.lib "$tree$prefix/share/singular/LIB/"
  main_job "$tree$prefix/bin/Singular"
done
