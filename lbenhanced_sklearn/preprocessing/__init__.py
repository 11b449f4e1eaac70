"""Transformers that prepare series: scaling, gap filling, resampling and slopes."""

# Names outside `__all__` are for the packages above.
from ._derivative import Derivative, slopes_of
from ._gaps import GapInterpolator
from ._resampling import SeriesResampler
from ._scaling import ChannelScaler, SeriesScaler, describe_channels
from ._steps import StepNormalizer, unit_steps

__all__ = [
    "ChannelScaler",
    "Derivative",
    "GapInterpolator",
    "SeriesResampler",
    "SeriesScaler",
    "StepNormalizer",
]

# A pickle names a class by its module. Naming this one leaves the private modules free to move.
for _name in __all__:
    globals()[_name].__module__ = __name__
