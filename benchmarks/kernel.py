"""Times the decoder and Numba loops in turn, and prints the medians of their rates and of their ratios.

Exits 1 if a ratio misses its target.
"""
import argparse
import statistics
import subprocess
import sys
from pathlib import Path

from numba_peer import NumbaLoop
from numba_tracker import NumbaTracker

# Detector, vector width, dtype, ticks in a block, ticks in a shot, and perhaps a code and a false-alarm rate.
# i16 is interleaved, and f32 planar.
LARGE = "correlator auto i16 4096 32768"
SMALL = "correlator auto i16 64 32768"
BAYES = "bayes auto i16 4096 32768"
THREE = f"{BAYES} bit-flip-3"
NINE = f"{BAYES} bacon-shor-9"
CASES = [
    LARGE, SMALL, "correlator auto i16 32 32768", "correlator auto f32 4096 32768",
    "correlator auto i16 256 2048", "correlator auto i16 64 2048",
    "correlator bits256 i16 4096 32768", "correlator bits256 i16 32 32768", "correlator bits128 i16 4096 32768",
    BAYES, "bayes auto i16 32 32768", "bayes bits256 i16 4096 32768", "bayes bits128 i16 4096 32768",
    THREE, "bayes auto i16 32 32768 bit-flip-3", "bayes bits128 i16 4096 32768 bit-flip-3",
    NINE, f"{NINE} 10", "bayes auto i16 32 32768 bacon-shor-9", "bayes bits256 i16 4096 32768 bacon-shor-9",
]
TARGETS = [(LARGE, "numba", 2.0), (SMALL, LARGE, 0.5), (BAYES, "numba", 0.25)]
TARGETS += [(THREE, BAYES, 1.0), (NINE, "numba tracker", 3.0)]


def peer_of(case: str) -> str:
    """Nine qubits are compared with the same tracker in Numba, and all else with the four-qubit correlators."""
    return "numba tracker" if "bacon-shor-9" in case or case == "numba tracker" else "numba"


def measure(cases: list[str], rounds: int) -> list[dict[str, float]]:
    """Million ticks a second by case, round by round, so that a slow spell of the machine falls on all of them."""
    program = Path(__file__).parent / "Benchmarks/bin/Release/net10.0/SyndromeMonitor.Benchmarks"
    peers = {"numba": NumbaLoop().rate}
    if any(peer_of(case) == "numba tracker" for case in cases):
        peers["numba tracker"] = NumbaTracker(program).rate
    with subprocess.Popen([program, "decoder"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as decoder:
        def rate(case: str) -> float:
            if case in peers:
                return peers[case]()
            assert decoder.stdin and decoder.stdout
            print(case, file=decoder.stdin, flush=True)
            return float(decoder.stdout.readline())

        return [{case: rate(case) for case in [*peers, *cases]} for _ in range(rounds + 1)][1:]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=21)
    parser.add_argument("--no-build", action="store_true")
    parser.add_argument("cases", nargs="*", help=f'other cases than the usual, such as "{BAYES}"')
    options = parser.parse_args()
    if not options.no_build:
        project = Path(__file__).parent / "Benchmarks"
        subprocess.run(["dotnet", "build", "-c", "Release", project], check=True, stdout=sys.stderr)
    rounds = measure(options.cases or CASES, options.rounds)

    def ratio(case: str, to: str) -> float:
        return statistics.median(rates[case] / rates[to] for rates in rounds)

    print("| Detector, width, dtype, block, shot | M ticks/s | × Numba |\n|---|---|---|")
    for case in rounds[0]:
        median = statistics.median(rates[case] for rates in rounds)
        print(f"| {case} | {median:.1f} | {ratio(case, peer_of(case)):.2f} |")
    targets = [(case, to, least) for case, to, least in TARGETS if case in rounds[0] and to in rounds[0]]
    for case, to, least in targets:
        print(f"{case} / {to}: {ratio(case, to):.2f}, at least {least}{'' if ratio(case, to) >= least else ', MISSED'}")
    return int(any(ratio(case, to) < least for case, to, least in targets))


if __name__ == "__main__":
    sys.exit(main())
