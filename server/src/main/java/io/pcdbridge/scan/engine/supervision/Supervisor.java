package io.pcdbridge.scan.engine.supervision;

import io.pcdbridge.core.time.Loop;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Supervision;
import io.pcdbridge.scan.SupervisionStatus;
import io.pcdbridge.scan.Watch;
import io.pcdbridge.scan.engine.health.EventPublisher;
import io.pcdbridge.scan.engine.reading.ProgramState;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Runs the supervision of one device, which reads and writes as any client does. On the loop. */
public final class Supervisor {
  /** How often the CPU state is read when only the plant's events ask for it. */
  private static final Duration EVENT_INTERVAL = Duration.ofSeconds(2);

  private final SupervisedDevice device;
  private final Loop loop;
  private final EventPublisher events;
  private final ProgramState program;
  private final HeartbeatWriter heartbeat;
  private Supervision running = new Supervision(null, null, null, null);
  private @Nullable LifeCounterWatch lifeCounter;
  private @Nullable CpuWatch cpuWatch;
  private volatile @Nullable ClockSetter clockSync;

  public Supervisor(
      SupervisedDevice device, Loop loop, EventPublisher events, ProgramState program) {
    this.device = device;
    this.loop = loop;
    this.events = events;
    this.program = program;
    heartbeat = new HeartbeatWriter(device, loop);
  }

  /** From any thread. */
  public SupervisionStatus status() {
    ClockSetter sync = clockSync;
    return new SupervisionStatus(
        heartbeat.isBeating(), program.doubt(), sync == null ? null : sync.drift());
  }

  /** From any thread. */
  public void rearm() {
    heartbeat.rearm();
  }

  /**
   * Starts what is configured. For one device, only the parts that write come and go later, when
   * the server is made read-only or no longer is.
   *
   * @param eventsWanted whether someone listens for a CPU leaving Run
   */
  public void follow(boolean eventsWanted, boolean mayWrite) {
    Device config = device.config();
    Supervision all = config.supervision();
    Supervision wanted = mayWrite ? all : all.withoutWrites();
    if (!Objects.equals(wanted.heartbeat(), running.heartbeat())) {
      heartbeat.stop();
      Optional.ofNullable(wanted.heartbeat()).ifPresent(heartbeat::start);
    }
    if ((wanted.clockSync() == null) != (clockSync == null)) {
      close(clockSync);
      clockSync =
          wanted.clockSync() == null ? null : new ClockSetter(device, wanted.clockSync(), loop);
    }
    if (wanted.lifeCounter() != null && lifeCounter == null) {
      lifeCounter = new LifeCounterWatch(device, wanted.lifeCounter(), loop, program, events);
    }
    followCpu(config, eventsWanted);
    running = wanted;
  }

  public void stop() {
    heartbeat.stop();
    close(clockSync);
    close(lifeCounter);
    close(cpuWatch);
  }

  private void followCpu(Device config, boolean eventsWanted) {
    Supervision.RunCheck check = config.supervision().runCheck();
    if (check == null && !eventsWanted) {
      close(cpuWatch);
      cpuWatch = null;
    } else if (cpuWatch == null && check != null) {
      cpuWatch = new CpuWatch(device, check.cpuState(), check.interval(), events, program);
    } else if (cpuWatch == null) {
      cpuWatch =
          Supervision.cpuState(config.station(), config.tags())
              .map(state -> new CpuWatch(device, state, EVENT_INTERVAL, events, null))
              .orElse(null);
    }
  }

  private static void close(@Nullable Watch part) {
    if (part != null) {
      part.close();
    }
  }
}
