from mxcore.ui.scenario import Chip, CircuitChoice, Scenario


def quick(chip="grid:5x5", **changes):
    scenario = Scenario(chip=Chip(name=chip), circuit=CircuitChoice(name="mqt:ghz:4"), scheduler="fast")
    return scenario.restarted().but(**changes)
