"""The experiments of Tan, Petitjean and Webb (2019), repeated on this package."""
