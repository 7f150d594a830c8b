"""Writes results and the command's JSON, with what the running release makes of them.

Release 0.3.0 (8c11b4f) wrote the two files whose names end in 0_3. It keeps format 2, and has more
fields. The tests take `USES` and `COMMANDS` from here.
"""

import json
import pickle
import subprocess
import sys
import tempfile
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

import armaid as ai

N = 72
X = ai.example()[: N + 6]
MONTHS = pd.date_range("2015-01-01", periods=N + 6, freq="MS")
HOURS = pd.date_range("2024-10-24", periods=N + 6, freq="h", tz=ZoneInfo("Europe/Berlin"))
CAUSES = pd.DataFrame({"price": np.cos(np.arange(N + 6)), "ad": list("xyz") * 26}, MONTHS)
Y = pd.Series(X + 0.02 * CAUSES["price"].to_numpy(), MONTHS, name="y")
WIDE = pd.DataFrame({"a": Y, "b": Y.shift(2)})
BLANK_AHEAD = np.where(np.arange(N + 6) < N, X, np.nan)
SMALL = {"period": 1, "max_p": 1, "max_q": 1}

# For each kind of result: how it is made, and numbers that come of using it later.
USES = {
    "fit": (
        lambda: ai.fit(Y.shift(1)[:N], (1, 0, 1), exog=CAUSES, fixed={"ma1": 0.2}),
        lambda fit: fit.update(Y[N : N + 2], exog=CAUSES).forecast(3, exog=CAUSES).upper,
    ),
    "forecast": (
        lambda: ai.forecast(Y[:N], 3, exog=CAUSES, point="mean", bounds=(0, 1)),
        lambda ahead: ahead.update(Y[N : N + 2], exog=CAUSES).quantile(0.9),
    ),
    "forecast across a change of the clock": (
        lambda: ai.forecast(pd.Series(X + (HOURS.hour == 8), HOURS)[:N], 6, period=24),
        lambda ahead: np.vstack([ahead.quantile(0.9), ahead.update(X[N]).mean]),
    ),
    "panel with dated regressors": (
        lambda: ai.identify_many(WIDE[:N], exog=CAUSES, **SMALL).update(WIDE[N : N + 1]),
        lambda many: many.update(WIDE[N + 1 : N + 2]).forecast(3).upper,
    ),
    "panel with undated regressors": (
        lambda: ai.identify_many(BLANK_AHEAD[None], exog=CAUSES["price"].to_numpy(), **SMALL),
        lambda many: many.update(X[None, N : N + 2])[0].forecast(3).upper,
    ),
    "forecasts": (lambda: ai.forecast_many(WIDE, 2), lambda ahead: ahead.to_frame()["upper"]),
    "backtest": (lambda: ai.backtest(WIDE, 2, windows=2), lambda test: test.to_frame()["mean"]),
    "order table": (lambda: ai.order_table(X, max_p=2, max_q=2), lambda table: table.suggest()),
    "table": (lambda: ai.gpac(X, method="burg"), lambda table: table.suggest()),
    "robust acf": (lambda: ai.acf(X, robust=True), lambda rho: ai.ljung_box(rho, lags=5).pvalue),
    "stream": (
        lambda: ai.AcfAccumulator(5).update(Y[:N]),
        lambda stream: stream.update(Y[N:]).acf(method="burg").values,
    ),
}
COMMANDS = [
    "identify {file} --column y --exog price --outliers --transform auto",
    "identify {file} --column y --id shop --forecast 2",
    "forecast {file} --column y",
    "forecast {file} --column y --id shop",
    "backtest {file} --column y --horizon 2",
    "backtest {file} --column y --horizon 2 --id shop",
    "tables {file} --column y --exog price --max-p 2 --max-q 2",
]


def arguments_of(command, folder):
    """Write the file that the command reads, and return the command's arguments."""
    path = Path(folder, "sales.csv")
    frame = pd.DataFrame({"date": MONTHS, "y": Y, "price": CAUSES["price"]})
    if "--id" in command:
        frame = pd.concat([frame.assign(shop="a"), frame.assign(shop="b")])
    frame.to_csv(path, index=False)
    return [word.format(file=path) for word in [*command.split(), "--format", "json"]]


def main(folder):
    stored = {}
    for name, (make, use) in USES.items():
        stored[name] = {"result": make(), "numbers": np.asarray(use(make()))}
    Path(folder, "results_of_0_3.pickle").write_bytes(pickle.dumps(stored, protocol=4))
    with tempfile.TemporaryDirectory() as scratch:
        outputs = {}
        for command in COMMANDS:
            words = [sys.executable, "-m", "armaid", *arguments_of(command, scratch)]
            outputs[command] = json.loads(subprocess.check_output(words))
    Path(folder, "output_of_0_3.json").write_text(json.dumps(outputs) + "\n", "utf-8")


if __name__ == "__main__":
    main(sys.argv[1])
