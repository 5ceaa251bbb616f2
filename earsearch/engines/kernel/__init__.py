"""The fast engine: the C++ of `earsearch/kernel/src`, loaded with ctypes."""
