"""One parameter of a command that stands for several flags.

    def run(*, timing: Annotated[Timing, flags_for(Timing)]) -> None: ...

gives `run` a flag for each option that `Timing` declares, and calls it with the `Timing` that they make.
"""

import inspect
from collections.abc import Callable, Iterable, Mapping
from functools import partial, wraps
from typing import Annotated, Any, NamedTuple

import typer

from mxcore.hardware.timing import Time
from mxcore.options import Choice, Count, Option, Quantity, Toggle, options_of


class Flag(NamedTuple):
    annotation: Any
    default: Any = None


class FlagGroup(NamedTuple):
    flags: Mapping[str, Flag]
    build: Callable[[dict[str, Any]], Any]
    """Makes the parameter's value from the flags that were given, by their keys in `flags`."""
    prefixed: bool = True
    """Its keys get the parameter's name in front, so that those of two groups cannot collide."""


def flags_for(declared: type, names: Iterable[str] | None = None) -> FlagGroup:
    """The options of a `Declared` dataclass, or only those in `names`."""
    options = options_of(declared)

    flags = {name: _flag(options[name]) for name in (options if names is None else names)}
    return FlagGroup(flags, lambda given: declared(**read_flags(declared, given)))


def read_flags(declared: type, given: Mapping[str, str | bool]) -> dict[str, Any]:
    options = options_of(declared)
    return {
        name: value if isinstance(value, bool) else options[name].parse(value, options[name].flag)
        for name, value in given.items()
    }


def parsed_flag(
    name: str, metavar: str, what: str, parse: Callable[[str, str], Any], default: Any = None
) -> FlagGroup:
    """One flag that no dataclass declares, read by one of our parsers rather than by Typer's."""
    option = typer.Option(
        name, metavar=metavar, help=what if default is None else f"{what} Default: {default:g}."
    )
    flags = {"text": Flag(Annotated[str | None, option])}
    return FlagGroup(flags, lambda given: parse(given["text"], name) if given else default)


def flags_of(step: Callable[..., Any]) -> FlagGroup:
    """All the parameters of a step that several commands share. The command gets it ready to be called."""
    spread = with_groups_spread(step)
    parameters = inspect.signature(spread).parameters
    flags = {name: Flag(each.annotation, each.default) for name, each in parameters.items()}
    return FlagGroup(flags, lambda given: partial(spread, **dict.fromkeys(flags) | given), prefixed=False)


def _flag(option: Option) -> Flag:
    if isinstance(option, Toggle):
        name = f"{option.flag}/--no-{option.flag[2:]}" if option.default else option.flag
        return Flag(Annotated[bool, typer.Option(name, help=option.explanation)], option.default)
    if isinstance(option, Time):
        what = f"{option.title}, such as 20 or 0.2us."
    elif isinstance(option, Quantity):
        what = f"{option.label}, such as {option.example}."
    elif isinstance(option, Choice):
        what = f"{option.label}: {', '.join(option.choices)}."
    else:
        what = f"{option.label}, in {option.unit}." if option.unit else f"{option.label}."
    parts = what, option.help, _default_text(option)
    flag = typer.Option(option.flag, metavar=_metavar(option), help=" ".join(filter(None, parts)))
    return Flag(Annotated[str | None, flag])


def _default_text(option: Option) -> str:
    if option.default is None:
        return "Default: the device's." if isinstance(option, Time) else ""
    shown = option.default if isinstance(option, Choice) else option.show(option.default)
    return f"Default: {shown} ({option.provenance})." if option.provenance else f"Default: {shown}."


def _metavar(option: Option) -> str:
    plain = "NAME" if isinstance(option, Choice) else "N" if isinstance(option, Count) else "X"
    return option.unit.replace("µ", "u").upper() or plain


def with_groups_spread(command: Callable[..., Any]) -> Callable[..., Any]:
    """`command` as Typer must see it, with a parameter for each flag of each group."""
    groups: dict[str, FlagGroup] = {}
    parameters = []
    for name, parameter in inspect.signature(command, eval_str=True).parameters.items():
        if name.startswith("_"):  # no flag: the command that shares this step gives it
            continue
        group = getattr(parameter.annotation, "__metadata__", [None])[0]
        if isinstance(group, FlagGroup):
            groups[name] = group
            flags = {f"{name}_" * group.prefixed + key: flag for key, flag in group.flags.items()}
        else:
            flags = {name: Flag(parameter.annotation, parameter.default)}
        parameters += [
            inspect.Parameter(key, parameter.KEYWORD_ONLY, annotation=flag.annotation, default=flag.default)
            for key, flag in flags.items()
        ]

    @wraps(command)
    def spread(**values: Any) -> Any:
        for name, group in groups.items():
            own = {key: values.pop(f"{name}_" * group.prefixed + key) for key in group.flags}
            values[name] = group.build({key: value for key, value in own.items() if value is not None})
        return command(**values)

    spread.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    spread.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return spread
