"""Fill numba's cache while the user is still reading the first notebook."""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def in_background() -> Iterator[subprocess.Popen[bytes]]:
    """Compile in another process, which ends with the block. If it fails, each notebook compiles what it needs."""
    quiet = subprocess.DEVNULL
    # -P: a user's own file named like a package must not be run.
    with subprocess.Popen([sys.executable, "-Pm", __name__], stdin=quiet, stdout=quiet, stderr=quiet) as process:
        try:
            yield process
        finally:
            process.terminate()


if __name__ == "__main__":
    from workbench import lengths, management, pirarucu, santos, species

    for engine in ("counts", "individuals"):
        santos.simulate(santos.BARBADO, years=2, engine=engine)  # it starts from the equilibrium
    pirarucu.trajectory(pirarucu.Lake(), males=100)
    pirarucu.basins(pirarucu.Lake(), size=3)
    samples = lengths.simulated_samples(months=6)
    lengths.elefan(samples, replicates=0).surface(2)  # it takes its bounds from the mixture of cohorts
    lengths.lbspr(samples, l_inf=50, m_over_k=1.5, maturity_length=25)
    management.project(species.BARBADO, None, M=0.4, years=1)
