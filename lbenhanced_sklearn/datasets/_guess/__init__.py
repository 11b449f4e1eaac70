"""What a file leaves open: a table's separator and header, and the role of each column.

`_table` and `_arff_roles` put the steps together. Each follows a documented rule unless `_options`
settles the matter, and evidence against the rule makes an error or a warning.
"""

from ._arff_roles import read_arff
from ._options import Options, as_columns
from ._table import read_table

__all__ = ["Options", "as_columns", "read_arff", "read_table"]
