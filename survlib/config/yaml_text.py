"""YAML in which every value is text as typed.

Plain YAML 1.1 reads the label No as false and 007 as 7. Here the settings' model alone decides
what is a number.
"""

from collections.abc import Hashable
from typing import Any

import yaml

from survlib.errors import StudyError

_KEPT_TAGS = ("tag:yaml.org,2002:null", "tag:yaml.org,2002:merge")


class _TextLoader(yaml.SafeLoader):
    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Hashable, Any]:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode):
                if (name := key.value.strip()) in seen:
                    raise StudyError(f'line {key.start_mark.line + 1}: "{name}" is given twice.')
                seen.add(name)
        return super().construct_mapping(node, deep)


_TextLoader.yaml_implicit_resolvers = {
    first: [(tag, pattern) for tag, pattern in resolvers if tag in _KEPT_TAGS]
    for first, resolvers in yaml.SafeLoader.yaml_implicit_resolvers.items()
}


def parse_yaml(content: bytes) -> object:
    try:
        return yaml.load(content, _TextLoader)
    except yaml.MarkedYAMLError as error:
        line = f"line {error.problem_mark.line + 1}: " if error.problem_mark else ""
        raise StudyError(
            f"{line}this is not valid YAML ({error.problem}). Check the indentation, and put "
            "quotes around text that holds a colon or starts with a symbol."
        ) from error
    except yaml.YAMLError as error:
        raise StudyError("this is not readable text. Save it as UTF-8.") from error
