"""Write the .ts files of this folder again. They were made by aeon 1.6.0 and sktime 1.3.0.

With both installed, run `python -m tests.datasets.formats.written.write` from the project's root.
"""

import shutil
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from . import FILES, TARGETS


def write(written, name, folder):
    from aeon.datasets import save_to_ts_file
    from sktime import datasets

    X, options = written.X, {"path": folder, "problem_name": name, **(written.options or {})}
    y = None if written.y is None else np.array(written.y)
    if written.writer == "aeon":
        kind = "regression" if written.y == TARGETS else "classification"
        save_to_ts_file(X, y, label_type=kind, **options)
    elif written.writer == "sktime_ndarray":
        datasets.write_ndarray_to_tsfile(X, class_value_list=y, **options)
    elif written.writer == "sktime_panel":
        datasets.write_panel_to_tsfile(X, target=y, **options)
    else:
        nested = pd.DataFrame([[pd.Series(channel) for channel in case] for case in X])
        datasets.write_dataframe_to_tsfile(nested, class_value_list=y, **options)


if __name__ == "__main__":
    for name, written in FILES.items():
        with tempfile.TemporaryDirectory() as folder:
            write(written, name, folder)
            shutil.copy(next(Path(folder).rglob("*.ts")), Path(__file__).parent)
