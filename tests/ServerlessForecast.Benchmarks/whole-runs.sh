#!/usr/bin/env bash
# Times whole runs of the packed tool, start-up, filling and report included. Needs GNU time, and about 25 minutes.
#
#   tests/ServerlessForecast.Benchmarks/whole-runs.sh [BAYBIKES_CSV]
set -euo pipefail
real=${1:+$(realpath "$1")}
cd "$(dirname "$0")/../.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

dotnet pack src/ServerlessForecast.Cli --disable-build-servers -o "$scratch/packages" >/dev/null
dotnet build tests/ServerlessForecast.Benchmarks --disable-build-servers -c Release -o "$scratch/benchmarks" >/dev/null
cd "$scratch"
dotnet tool install sforecast --tool-path tool --source packages >/dev/null

# timed LABEL ARGUMENTS...
timed() {
  env time -o timing -f "%e %U %S %M" tool/sforecast run "${@:2}" --out store >log 2>&1 || { cat log; exit 1; }
  awk -v label="$1" '{ printf "%-48s %7.2f s %7.1f s CPU %5d MB\n", label, $1, $2 + $3, $4 / 1024 }' timing
}

# fresh LABEL ARGUMENTS...
fresh() {
  rm -rf store
  timed "$@"
}

# simulate SITES YEARS
simulate() {
  rm -rf counts
  benchmarks/ServerlessForecast.Benchmarks simulate "$1" "$2" counts
}

simulate 3 1
for _ in 1 2 3; do
  fresh "--preset paper, 3 simulated ramp-years" counts --preset paper
done

if [ -n "$real" ]; then
  for _ in 1 2 3; do
    fresh "Defaults, $(basename "$real")" "$real"
    timed "  again, with nothing changed" "$real"
  done
fi

benchmarks/ServerlessForecast.Benchmarks weather weather.csv
for sites in 1 10; do
  simulate "$sites" 1
  fresh "Defaults with 6 covariates, $sites site-year(s)" counts --covariates weather.csv
done

for size in "10 1" "10 10" "1000 1"; do
  read -r sites years <<<"$size"
  simulate "$sites" "$years"
  fresh "Defaults, $sites simulated sites of $years year(s)" counts
  timed "  again, with nothing changed" counts
  benchmarks/ServerlessForecast.Benchmarks day "$sites" day.csv
  timed "  one more day" day.csv
done
