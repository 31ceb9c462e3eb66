"""Prints what QuTiP expects of the full engine, for the model given as JSON in the one argument.

The output holds the real and imaginary parts of two 16 x 16 matrices: the mean state, from mesolve, and the mean of
the state times the weighted integral of the signals. Only the second depends on the sign of the phase back-action.
"""
import json
import sys
from typing import Any

import numpy as np
import qutip as qt


def on(qubit: int, operator: Any) -> Any:
    return qt.tensor([operator if other == qubit else qt.qeye(2) for other in range(4)])


def main() -> None:
    model = json.loads(sys.argv[1])
    x, y, z = ([on(qubit, pauli) for qubit in range(4)] for pauli in (qt.sigmax(), qt.sigmay(), qt.sigmaz()))
    gauges = [x[0] * x[1], x[2] * x[3], z[0] * z[2], z[1] * z[3]]
    hamiltonian = sum(-shift / 2 * gauge for shift, gauge in zip(model["shift"], gauges))
    jumps = [np.sqrt(1 / (4 * eta * tau)) * gauge for eta, tau, gauge in zip(model["eta"], model["tau"], gauges)]
    for qubit in range(4):
        jumps += [np.sqrt(model[name][qubit]) * pauli[qubit] for name, pauli in (("x", x), ("y", y), ("z", z))]
        jumps += [np.sqrt(model["dephasing"][qubit] / 2) * z[qubit]]
        jumps += [np.sqrt(model["relaxation"][qubit]) * on(qubit, qt.destroy(2))]

    start = (0.6 * (qt.ket("0000") + qt.ket("1111")) + 0.8j * (qt.ket("1010") + qt.ket("0101"))).unit()
    times = np.linspace(0, model["time"], 21)
    states = qt.mesolve(hamiltonian, qt.ket2dm(start), times, jumps).states

    def carried_to_end(time: float, rho: Any) -> Any:
        """The regression theorem: what reading the signals at this time does to the final state."""
        kick = sum(weight * ((gauge * rho + rho * gauge) / 2 + 0.5j * phase * (gauge * rho - rho * gauge))
                   for weight, phase, gauge in zip(model["weights"], model["phase"], gauges))
        return qt.mesolve(liouvillian, kick, [0, max(model["time"] - time, 1e-9)]).states[-1].full()

    liouvillian = qt.liouvillian(hamiltonian, jumps)
    weighted = np.trapz([carried_to_end(time, rho) for time, rho in zip(times, states)], times, axis=0)
    matrices = np.array([states[-1].full(), weighted])
    print(json.dumps(np.stack([matrices.real, matrices.imag], axis=-1).ravel().tolist()))


if __name__ == "__main__":
    main()
