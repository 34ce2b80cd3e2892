package io.pcdbridge.core.link;

import io.pcdbridge.core.time.Loop;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/** A link through a modem, which holds a call only while a client wants something. */
final class DialUpLink implements Link {
  /** Lets the end of the CONNECT line, and the noise of a new call, pass. */
  private static final Duration SETTLING = Duration.ofMillis(200);

  private static final Duration SHORTEST_REDIAL = Duration.ofMillis(100);
  private static final int MOST_DOUBLINGS = 6;

  private enum Phase {
    NO_LINE,
    ON_HOOK,
    DIALLING,
    SETTLING,
    ONLINE,
    HANGING_UP,
    BACKING_OFF
  }

  private final Link line;
  private final ModemSettings settings;
  private final Loop loop;
  private final Modem modem;
  private final CarrierWatch carrier;
  private final ListenerGate gate = new ListenerGate();
  private Phase phase = Phase.NO_LINE;
  private Loop.Timer timer = Loop.Timer.NONE;
  private boolean wanted;
  private boolean asked;

  /** Calls in a row that brought no answer. */
  private int failures;

  /** Runs once the modem has hung up, or is out of reach. */
  private Runnable afterCall = () -> {};

  DialUpLink(Link line, BooleanSupplier carrierDetect, ModemSettings settings, Loop loop) {
    this.line = line;
    this.settings = settings;
    this.loop = loop;
    modem = new Modem(line, settings, loop);
    carrier = new CarrierWatch(carrierDetect, loop, this::carrierLost);
  }

  @Override
  public void open(Listener listener) {
    gate.open(listener);
    line.open(new LineListener());
  }

  @Override
  public void send(Frame frame) {
    send(frame, () -> {});
  }

  @Override
  public void send(Frame frame, Runnable taken) {
    if (phase == Phase.ONLINE && !carrier.inDoubt()) {
      asked = true;
      line.send(frame, taken);
    }
  }

  @Override
  public void discardOutput(Runnable done) {
    line.discardOutput(done);
  }

  @Override
  public void finishOutput(Runnable done) {
    line.finishOutput(done);
  }

  @Override
  public void drainInput(Runnable done) {
    line.drainInput(done);
  }

  @Override
  public void expectDrain(long delayNanos) {
    line.expectDrain(delayNanos);
  }

  @Override
  public void reconnect() {
    if (phase == Phase.ONLINE) {
      // Each call may cost money, so those that reach nobody are spaced out like failed ones.
      hangUp(this::backOff);
      String cause =
          "nothing answers behind " + settings.dial() + "; check the far modem's cable and speed";
      loop.execute(() -> gate.changed(State.DOWN, cause));
    }
  }

  @Override
  public void demand(boolean wanted) {
    if (wanted != this.wanted) {
      this.wanted = wanted;
      loop.execute(this::followDemand);
    }
  }

  @Override
  public CompletableFuture<?> close() {
    gate.close();
    var onHook = new CompletableFuture<Boolean>();
    afterCall = () -> onHook.complete(true);
    switch (phase) {
      case NO_LINE, ON_HOOK, BACKING_OFF -> rest(Phase.NO_LINE);
      case DIALLING -> {
        modem.interrupt();
        hangUp(this::onHook);
      }
      case SETTLING, ONLINE -> hangUp(this::onHook);
      case HANGING_UP -> {}
    }
    return onHook.thenCompose(done -> line.close());
  }

  private void followDemand() {
    if (!gate.isOpen()) {
      return;
    }
    if (phase == Phase.ON_HOOK && wanted) {
      enter(Phase.DIALLING);
      modem.dial(new Caller());
      gate.opening("dialling " + settings.dial());
    } else if (phase == Phase.ON_HOOK) {
      gate.changed(State.IDLE, "");
    } else if (phase == Phase.HANGING_UP && wanted) {
      gate.opening("dialling " + settings.dial());
    } else if (phase == Phase.ONLINE) {
      timer.cancel();
      timer = wanted ? Loop.Timer.NONE : loop.schedule(settings.idle().toNanos(), this::idle);
    }
  }

  private void online() {
    phase = Phase.ONLINE;
    asked = false;
    followDemand();
    gate.changed(State.UP, "");
  }

  private void idle() {
    failures = 0;
    hangUp(this::onHook);
    gate.changed(State.IDLE, "");
  }

  private void carrierLost() {
    if (wanted) {
      backOff();
      gate.changed(
          State.DOWN,
          "the call to "
              + settings.dial()
              + " lost its carrier; if it keeps doing so, check the telephone line or lower the modems' speed");
    } else {
      onHook();
    }
  }

  private void hangUp(Runnable then) {
    enter(Phase.HANGING_UP);
    modem.hangUp(then);
  }

  private void backOff() {
    rest(Phase.BACKING_OFF);
    long first = Math.max(settings.redial().toNanos(), SHORTEST_REDIAL.toNanos());
    timer = loop.schedule(first << Math.min(failures++, MOST_DOUBLINGS), this::onHook);
  }

  private void onHook() {
    rest(Phase.ON_HOOK);
    followDemand();
  }

  /** Enters a phase in which there is no call. */
  private void rest(Phase next) {
    enter(next);
    afterCall.run();
  }

  private void enter(Phase next) {
    phase = next;
    timer.cancel();
    carrier.stop();
    modem.cancelCommand();
  }

  private final class Caller implements Modem.Caller {
    @Override
    public void connected() {
      enter(Phase.SETTLING);
      carrier.start();
      timer = loop.schedule(SETTLING.toNanos(), DialUpLink.this::online);
    }

    @Override
    public void failed(String cause, boolean offHook) {
      if (offHook) {
        hangUp(DialUpLink.this::backOff);
      } else {
        backOff();
      }
      gate.changed(State.DOWN, cause);
    }
  }

  private final class LineListener implements Listener {
    @Override
    public void changed(State state, String cause) {
      if (state == State.UP) {
        onHook();
        return;
      }
      rest(Phase.NO_LINE);
      if (state == State.DOWN) {
        gate.changed(state, cause);
      } else {
        gate.opening(cause);
      }
    }

    @Override
    public boolean maySend() {
      return gate.maySend();
    }

    @Override
    public void received(byte[] bytes) {
      if (phase != Phase.SETTLING && phase != Phase.ONLINE) {
        modem.received(bytes);
        return;
      }
      carrier.received(bytes);
      if (phase == Phase.ONLINE) {
        failures = asked && !carrier.inDoubt() ? 0 : failures;
        gate.received(bytes);
      }
    }
  }
}
