"""A load-pull table and its band."""

from tests.support.paths import FET

TABLE = str(FET).replace("fet.s2p", "load_pull.csv")
