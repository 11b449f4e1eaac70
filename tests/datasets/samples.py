"""Sound files of each format, which the tests read as they are or damage."""

VALUES = "@attribute t0 numeric\n@attribute t1 numeric\n"
FLAT = f"% Toy\n@relation toy\n{VALUES}@attribute gait {{walk,run}}\n@data\n1.5,?,walk\n3,4,run\n"
RELATION = f"@attribute series relational\n{VALUES}@end series\n"
RELATIONAL = RELATION + "@attribute gait {1,2}\n@data\n'1,2\\n3,?',2\n\"5,6\\n7,8\",1\n"


TS = """\
# Two channels
@problemName Toy
@timeStamps false
@univariate false
@dimensions 2
@equalLength false
@classLabel true Walk run
@data
1.5,-2,3:4,?,6:Walk
7,8:9:run
"""
TIMED = "@timeStamps true\n@classLabel false\n@data\n"


CLEAN = "1,1.5,-2.25,1234.5\n2,0.125,3,0.004\n1,7,2,3\n"
X_CLEAN = [[1.5, -2.25, 1234.5], [0.125, 3, 0.004], [7, 2, 3]]
NAMED = "label,t0,t1,t2\n" + CLEAN
GERMAN = NAMED.replace(",", ";").replace(".", ",")
LABEL_LAST = "1.5,-2.25,1234.5,1\n0.125,3,0.004,2\n7,2,3,1\n"


def quoted(text, separator):
    return "".join('"' + '","'.join(line.split(separator)) + '"\n' for line in text.splitlines())


AS_SAVED = {
    "commas": CLEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "runs of spaces": "  " + CLEAN.replace(",", "   ").replace("\n", " \n  "),
    "semicolons": CLEAN.replace(",", ";"),
    "bars": CLEAN.replace(",", "|"),
    "spaces after commas": NAMED.replace(",", ", "),
    "decimal commas": GERMAN,
    "decimal commas and tabs": GERMAN.replace(";", "\t"),
    "decimal commas and spaces": GERMAN.replace(";", " "),
    "quoted decimal commas": quoted(GERMAN, ";"),
    "quotes": quoted(NAMED, ","),
    "UTF-8 mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": NAMED.encode("utf-16"),
    "UTF-16 LE unmarked": CLEAN.encode("utf-16-le"),
    "UTF-16 BE unmarked": CLEAN.encode("utf-16-be"),
    "UTF-32": CLEAN.encode("utf-32"),
    "code page in the title": ("Données\n" + NAMED).encode("cp1252"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "no final line end": CLEAN.rstrip(),
    "empty rows": "\n" + NAMED.replace("\n", "\n \n,,,\n"),
    "empty last column": NAMED.replace("\n", ",\n"),
    "title": "Gaits\n" + CLEAN,
    "padded title": "Gaits,,,\n,,,\n" + NAMED,
    "title with commas": "Gaits, recorded 2024, indoors\n\n" + CLEAN,
    "title above spaces": "Class data for the 2024 study\n\n" + CLEAN.replace(",", " "),
    "export details": "Device,Wii\nRate,100\n\n" + NAMED,
    "details above a numeric header": "Rate,100\nlabel,0,1,2\n" + CLEAN,
    "units": "label,t0,t1,t2\n,mV,mV,mV\n" + CLEAN,
    "groups": "Group,Signal,,\n" + NAMED,
    "wrapped name": '"the\nkind",t0,t1,t2\n' + CLEAN,
    "comments": "# 3 4\n" + CLEAN + "% end\n",
    "header as a comment": "# t0 t1 t2 label\n" + LABEL_LAST.replace(",", " "),
    "code fence": "```csv\n" + CLEAN + "```\n",
    "Excel's hint": "sep=;\n" + GERMAN,
    "numeric header": "class,400,402.5,405\n" + CLEAN,
    "label last": "t0,t1,t2,Target\n" + LABEL_LAST,
    "label last, numeric header": "0,1,2,label\n" + LABEL_LAST,
    "label with any name": "t0,t1,t2,gait\n" + LABEL_LAST,
    "identifiers": "id,label,t0,t1,t2\n7,1,1.5,-2.25,1234.5\n8,2,0.125,3,0.004\n9,1,7,2,3\n",
    "typographic minus": CLEAN.replace("-", "\u2212"),
    "exponents": "1.0000000e+00,15e-1,-2.25E0,1234.5\n2.0,.125,+3.,4e-3\n1,7,2,3\n",
}
