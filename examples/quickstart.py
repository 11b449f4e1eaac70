"""
Quickstart
==========

Classify series by their nearest neighbour under DTW, and print the accuracy and the time.
Without arguments this runs on generated data. Give it two files, ``TRAIN TEST``, to use your own.
"""

import argparse
import sys
import time

from lbenhanced_sklearn import KNeighborsDTWClassifier, show_versions
from lbenhanced_sklearn.datasets import load_series, make_cbf


def window(text):
    if text.lower() == "none":
        return None
    return float(text) if "." in text else int(text)


parser = argparse.ArgumentParser(description="Classify series by 1-NN under DTW.")
parser.add_argument("files", nargs="*", metavar="FILE", help="TRAIN and TEST: .tsv, .csv, .ts, ...")
parser.add_argument(
    "--window", type=window, default=0.1, help="a radius (5), a fraction (0.1, the default) or none"
)
options = parser.parse_args()
if len(options.files) not in (0, 2):
    parser.error("give two files, TRAIN and TEST, or none")

try:
    if options.files:
        (X_train, y_train), (X_test, y_test) = map(load_series, options.files)
        if y_train is None or y_test is None:
            raise ValueError("Both files need labels, to measure the accuracy.")
    else:
        X_train, y_train = make_cbf(1000, random_state=0)
        X_test, y_test = make_cbf(5000, random_state=1)

    start = time.perf_counter()
    model = KNeighborsDTWClassifier(window=options.window, n_jobs=-1).fit(X_train, y_train)
    accuracy = model.score(X_test, y_test)
    seconds = time.perf_counter() - start
except (OSError, ValueError) as error:
    sys.exit(f"error: {error}")

show_versions()
print(f"\n{len(X_train)} training series, {len(X_test)} test series, radius {model.window_}")
print(f"Accuracy: {accuracy:.4f}")
print(f"Time: {seconds:.2f} s to fit and predict")
