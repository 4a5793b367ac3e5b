"""skfolio's `MeanRisk`, solved by starr. Moving is one changed import:

    from starr_cvar.skfolio import MeanRisk

This needs skfolio, which the rest of `starr_cvar` neither needs nor loads.
"""

try:
    from ._mean_risk import MeanRisk
    from ._parameters import UnsupportedParameterError
except ImportError as error:
    raise ImportError(
        f"starr_cvar.skfolio needs a recent skfolio: pip install --upgrade skfolio ({error})"
    ) from error

__all__ = ["MeanRisk", "UnsupportedParameterError"]

# Pickles and tracebacks then have the public names.
MeanRisk.__module__ = UnsupportedParameterError.__module__ = __name__
