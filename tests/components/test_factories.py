"""What the factories must keep to for older versions of spaCy."""

import inspect

import pytest
import spacy
from spacy.util import registry

spacy.blank("en")  # This imports the entry points.
FUNCTIONS = {
    name: function
    for kind in (registry.factories, registry.architectures, registry.readers, registry.schedules)
    for name, function in kind.get_all().items()
    if function.__module__.startswith("spacy_srparse")
}


@pytest.mark.parametrize("name", sorted(FUNCTIONS))
def test_no_setting_has_a_postponed_annotation(name):
    """Up to spaCy 3.8.11, pydantic checks the settings, and cannot resolve names from our modules."""
    parameters = inspect.signature(FUNCTIONS[name]).parameters.values()
    assert not [each.name for each in parameters if isinstance(each.annotation, str)]
