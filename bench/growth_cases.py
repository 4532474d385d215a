"""Cases that grow along one axis each, for scaling.py. Each takes the size of the job."""

from collections.abc import Callable
from typing import Any

Case = dict[str, Any]

PIPE = {"length": 200, "diameter": 0.2, "hazen_williams": 120}
SOURCE = {"source": {"type": "reservoir", "head": 100}}


def link(start: str, end: str, **keys: Any) -> Case:
    return {"from": start, "to": end, **keys}


def case(nodes: Case, links: Case, analysis: Case, **sections: Any) -> Case:
    return {
        "defaults": {"pipe": PIPE},
        "nodes": SOURCE | nodes,
        "links": links,
        "analysis": analysis,
        "output": {"nodes": ["source"], "links": []},
        **sections,
    }


def twin_mains(duration: float, **sections: Any) -> Case:
    links = {name: link("source", "town") for name in ("duty", "spare")}
    analysis = {"type": "extended_period", "duration": duration}
    return case({"town": {"demand": 0.02}}, links, analysis, **sections)


def status(index: int) -> str:
    return "open" if index % 2 else "closed"


def timed_controls(count: int) -> Case:
    controls = [{"at": 600 * (i + 1), "link": "spare", "status": status(i)} for i in range(count)]
    return twin_mains(600 * count, controls=controls)


def timed_rules(count: int) -> Case:
    """A schedule, with a rule for each of its hours."""
    rules = {
        f"r{i}": {
            "if": [{"time": 3600 * i, "is": "at_least"}, {"time": 3600 * (i + 1), "is": "below"}],
            "then": [{"link": "spare", "status": status(i)}],
        }
        for i in range(count)
    }
    return twin_mains(3600 * count, rules=rules)


def zones(count: int, feeder: Callable[[int], str]) -> tuple[Case, Case]:
    """Zones of one street each, behind reducing valves."""
    nodes: Case = {}
    links: Case = {}
    valve = {"type": "pressure_reducing_valve", "diameter": 0.1}
    for i in range(count):
        nodes |= {f"gate{i}": {}, f"street{i}": {"demand": 0.2 / count}}
        links[f"valve{i}"] = link(feeder(i), f"gate{i}", setting=2e5 + 1e4 * (i % 9), **valve)
        links[f"pipe{i}"] = link(f"gate{i}", f"street{i}")
    return nodes, links


def valves_at_a_junction(count: int) -> Case:
    nodes, links = zones(count, lambda _: "hub")
    links["main"] = link("source", "hub", diameter=0.6)
    return case({"hub": {}} | nodes, links, {"type": "steady"})


def trunk(count: int) -> tuple[Case, Case]:
    ends = ["source", *(f"tee{i}" for i in range(count))]
    sizes = {"diameter": 0.8, "length": 5000 / count}
    links = {f"trunk{i}": link(ends[i], ends[i + 1], **sizes) for i in range(count)}
    return {end: {} for end in ends[1:]}, links


def valves_along_a_trunk(count: int) -> Case:
    tees, mains = trunk(count)
    nodes, links = zones(count, lambda i: f"tee{i}")
    return case(tees | nodes, mains | links, {"type": "steady"})


def valves_in_series(count: int) -> Case:
    nodes, links = zones(count, lambda i: f"street{i - 1}" if i else "source")
    for i in range(count):
        links[f"valve{i}"] |= {"setting": 9e5 - 8e5 * i / count, "diameter": 0.5}
        links[f"pipe{i}"] |= {"diameter": 0.8, "length": 5000 / count}
    return case(nodes, links, {"type": "steady"})


def ruled_streets(count: int) -> Case:
    """A day of a trunk whose every street has a rule of its own."""
    nodes, links = trunk(count)
    rules: Case = {}
    for i in range(count):
        nodes[f"street{i}"] = {"demand": 0.2 / count}
        links |= {f"{name}{i}": link(f"tee{i}", f"street{i}") for name in ("duty", "spare")}
        rules[f"r{i}"] = {
            "if": [{"demand": 0.1, "is": "above"}, {"clock": 43200, "is": "above"}],
            "then": [{"link": f"spare{i}", "status": "closed"}],
            "else": [{"link": f"spare{i}", "status": "open"}],
        }
    return case(nodes, links, {"type": "extended_period", "duration": 86400}, rules=rules)


def ringing_line(periods: int) -> Case:
    """A wave that dies away slowly, with every step recorded."""
    ring = link("source", "end", length=1000, diameter=1, wave_speed=1000)
    analysis = {"type": "water_hammer", "duration": 4 * periods, "time_step": 0.25}
    events = [{"at": 0, "node": "end", "demand": 0}]
    return case({"end": {"demand": 0.01}}, {"ring": ring}, analysis, events=events, output={})


def towers(count: int, pumped: bool = False, switched: bool = False) -> Case:
    """Towers along a trunk, each of which fills at a time of its own."""
    nodes, links = trunk(count)
    events = []
    for i in range(count):
        tower = {"type": "tank", "area": 20 + 20 * i / count, "level": 1, "max_level": 4}
        nodes[f"tower{i}"] = tower | {"elevation": 110 if pumped else 80, "demand": 0.002}
        start = f"tee{i}"
        if pumped:
            start = f"outlet{i}"
            nodes[start] = {}
            duty = {"flow": 0.01, "head": 18}
            links[f"pump{i}"] = link(f"tee{i}", start, type="pump", duty=duty, check_valve=True)
        links[f"riser{i}"] = link(start, f"tower{i}", diameter=0.08)
        if switched:
            when = {"node": f"tower{i}", "level_above": 3}
            events.append({"when": when, "link": f"riser{i}", "status": "closed"})
    return case(nodes, links, {"type": "rigid_column", "duration": 14400}, events=events)


# By name: the case, and the smaller of its two sizes.
AXES: dict[str, tuple[Callable[[int], Case], int]] = {
    "timed controls": (timed_controls, 2000),
    "timed rules": (timed_rules, 500),
    "rules, one a street": (ruled_streets, 300),
    "reducing valves at one junction": (valves_at_a_junction, 300),
    "reducing valves along a trunk": (valves_along_a_trunk, 300),
    "reducing valves in series": (valves_in_series, 300),
    "tanks in a rigid column": (towers, 10),
    "pumps in a rigid column": (lambda count: towers(count, pumped=True), 10),
    "`when` events in a rigid column": (lambda count: towers(count, switched=True), 10),
}
