"""Setting an attribute of a compiled class, which Python's own `setattr` refuses."""

from cpython.object cimport PyTypeObject
from cpython.type cimport PyType_Modified


def replace_attribute(type kind not None, str name not None, value):
    """Only for a plain attribute that the class itself defines: special methods live in slots."""
    cdef dict attributes = <dict>(<PyTypeObject*>kind).tp_dict if (<PyTypeObject*>kind).tp_dict else {}
    if name not in attributes or name.startswith("__"):
        raise AttributeError(f"{kind.__name__} has no plain attribute {name!r} of its own")
    attributes[name] = value
    PyType_Modified(kind)
