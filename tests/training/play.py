"""Runs the engine against a simulated walker, with no camera between them."""

from dataclasses import dataclass, field

from vrgait.core.world import Attempt
from vrgait.sim.walker import Walker
from vrgait.training import engine
from vrgait.training.scene import Scene

EVENT_DELAY_S = 0.08  # a live detector reports an event a little after it


def scene_of(*tasks, **more):
    return Scene.model_validate({"name": "Test", "tasks": tasks} | more)


@dataclass
class Game:
    walker: Walker
    state: engine.State
    rate_hz: float = 30
    frame: int = 0
    records: list = field(default_factory=list)

    @classmethod
    def of(cls, scene, profile="healthy", *, seed=0, speed_mps=None, rate_hz=30, **options):
        walker = Walker(profile, seed=seed, speed_mps=speed_mps)
        return cls(walker, engine.start(scene, seed=seed, body=walker.body, **options), rate_hz)

    @property
    def time_s(self):
        return self.frame / self.rate_hz

    def tick(self, *commands, alter=None):
        """One frame. `alter` may change the tick on its way to the engine."""
        now_s, before_s = self.time_s, (self.frame - 1) / self.rate_hz
        feet = self.walker.feet(now_s)
        events = self.walker.events(before_s - EVENT_DELAY_S, now_s - EVENT_DELAY_S)
        tick = engine.Tick(feet, self.walker.belt(now_s), events, commands, now_s >= 1.5)
        self.state, records = engine.step(self.state, alter(tick) if alter else tick)
        self.records += records
        self.frame += 1
        world = engine.view(self.state)
        self.walker.see(world)
        return world

    def worlds(self, seconds, alter=None):
        for _ in range(round(seconds * self.rate_hz)):
            if self.state.phase != "finished":
                yield self.tick(alter=alter)

    def play(self, seconds, alter=None):
        for _ in self.worlds(seconds, alter):
            pass
        return self

    def logged(self, kind):
        return [record for record in self.records if isinstance(record, kind)]

    def scored(self, task=None):
        attempts = self.logged(Attempt)
        return [a for a in attempts if a.outcome != "unscored" and task in (None, a.task)]


def success(attempts):
    return sum(attempt.outcome == "cleared" for attempt in attempts) / len(attempts)
