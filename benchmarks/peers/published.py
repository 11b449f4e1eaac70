"""Other classifiers' test accuracies, in percent, on the UCR archive's own splits.

The Elastic Ensemble's and Proximity Forest 2.0's are from the result files of Herrmann, Tan, Salehi
and Webb (2023). MiniRocket's and HIVE-COTE 2's are from those of tsml-eval, resample 0.
"""

CLASSIFIERS = ("Elastic Ensemble", "Proximity Forest 2.0", "MiniRocket", "HIVE-COTE 2")
ACCURACIES = {
    "ACSF1": (66.0, 83.0, 91.0, 91.0),
    "Adiac": (67.26, 78.01, 81.59, 80.56),
    "ArrowHead": (81.14, 87.43, 86.29, 86.86),
    "BME": (98.67, 100.0, 100.0, 100.0),
    "Beef": (63.33, 73.33, 83.33, 83.33),
    "BeetleFly": (75.0, 85.0, 85.0, 95.0),
    "BirdChicken": (75.0, 95.0, 90.0, 90.0),
    "CBF": (99.89, 99.67, 99.89, 100.0),
    "Car": (80.0, 93.33, 91.67, 90.0),
    "Chinatown": (95.34, 97.67, 98.25, 98.25),
    "ChlorineConcentration": (65.36, 64.3, 75.47, 75.89),
    "CinCECGTorso": (95.0, 96.88, 85.72, 100.0),
    "Coffee": (100.0, 100.0, 100.0, 100.0),
    "Computers": (70.8, 74.4, 73.2, 76.0),
    "CricketX": (81.03, 79.74, 82.05, 82.82),
    "CricketY": (80.26, 81.03, 82.82, 84.62),
    "CricketZ": (78.46, 80.51, 82.82, 85.9),
    "Crop": (73.85, 76.73, 76.63, 76.08),
    "DistalPhalanxOutlineAgeGroup": (68.35, 72.66, 73.38, 76.26),
    "DistalPhalanxOutlineCorrect": (73.55, 78.62, 78.99, 77.54),
    "DistalPhalanxTW": (64.03, 66.19, 65.47, 71.94),
    "ECG200": (88.0, 94.0, 91.0, 86.0),
    "ECG5000": (93.84, 94.58, 94.51, 94.69),
    "ECGFiveDays": (83.62, 96.28, 100.0, 100.0),
    "EOGHorizontalSignal": (53.59, 57.18, 61.33, 65.19),
    "EOGVerticalSignal": (51.1, 56.91, 52.21, 55.8),
    "Earthquakes": (74.82, 76.26, 72.66, 74.82),
    "ElectricDevices": (66.33, 71.37, 74.17, 76.13),
    "EthanolLevel": (31.2, 31.2, 57.8, 67.6),
    "FaceAll": (86.15, 80.83, 80.65, 88.22),
    "FaceFour": (90.91, 96.59, 98.86, 100.0),
    "FacesUCR": (94.15, 95.76, 96.05, 96.54),
    "Fish": (97.14, 98.29, 97.71, 99.43),
    "FordA": (74.32, 87.5, 94.85, 95.61),
    "FordB": (67.65, 75.8, 81.98, 83.7),
    "FreezerRegularTrain": (93.51, 99.82, 99.96, 99.93),
    "FreezerSmallTrain": (74.35, 74.81, 96.74, 99.79),
}
