package io.pcdbridge.scan.engine.supervision;

import io.pcdbridge.core.time.Loop;
import io.pcdbridge.plant.Supervision;
import io.pcdbridge.scan.PlantEvent;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.scan.Watch;
import io.pcdbridge.scan.engine.health.EventPublisher;
import io.pcdbridge.scan.engine.reading.ProgramState;
import org.jspecify.annotations.Nullable;

/** Doubts a device whose counter has not been seen to move, although its port may still answer. */
final class LifeCounterWatch implements Watch {
  private final SupervisedDevice device;
  private final Supervision.LifeCounter settings;
  private final Loop loop;
  private final ProgramState program;
  private final EventPublisher events;
  private final Watch watch;
  private Loop.Timer timer = Loop.Timer.NONE;
  private @Nullable Object last;
  private boolean overdue;
  private boolean reported;

  LifeCounterWatch(
      SupervisedDevice device,
      Supervision.LifeCounter settings,
      Loop loop,
      ProgramState program,
      EventPublisher events) {
    this.device = device;
    this.settings = settings;
    this.loop = loop;
    this.program = program;
    this.events = events;
    watch = device.watchOnLoop(settings.tag(), settings.interval(), this::sampled);
    expectChange();
  }

  @Override
  public void close() {
    watch.close();
    timer.cancel();
  }

  private void sampled(Sample sample) {
    Object value = sample.value();
    if (value != null && !value.equals(last)) {
      // The first value shows nothing yet, but the wait for a change can only begin with it.
      last = value;
      expectChange();
      overdue = false;
      program.set(ProgramState.Ground.LIFE_COUNTER, null);
      if (reported) {
        reported = false;
        tell(PlantEvent.Kind.PROGRAM_RUNNING, "moves again");
      }
    } else if (overdue) {
      loop.execute(this::report);
    }
  }

  private void expectChange() {
    timer.cancel();
    timer =
        loop.schedule(
            settings.staleAfter().toNanos(),
            () -> {
              overdue = true;
              program.set(
                  ProgramState.Ground.LIFE_COUNTER,
                  "the life counter at " + settings.tag().address() + " stands still");
              report();
            });
  }

  /** A device that is offline has been reported as that. */
  private void report() {
    if (overdue && !reported && device.status().online()) {
      reported = true;
      tell(PlantEvent.Kind.PROGRAM_STOPPED, "stands still, so its values are uncertain");
    }
  }

  private void tell(PlantEvent.Kind kind, String what) {
    String name = device.config().name();
    events.tell(
        kind,
        name,
        "The life counter of device " + name + " at " + settings.tag().address() + " " + what);
  }
}
