package io.pcdbridge.scan.engine.writing;

import io.pcdbridge.core.driver.Method;
import io.pcdbridge.core.driver.Outcome;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.value.Unfit;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Result;
import io.pcdbridge.scan.line.ExchangeResult;
import io.pcdbridge.scan.line.FailedTelegram;
import io.pcdbridge.scan.line.Line;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Sends a method's telegram, once. There is nothing to read back, so silence stays unknown. */
public final class MethodCommand implements Command {
  /** Puts a telegram on the line, unless it is no longer wanted by then. */
  public interface Sender {
    void send(Telegram<?> telegram, BooleanSupplier stillWanted, Consumer<ExchangeResult> ended);
  }

  private final PendingResults call;
  private final Telegram<?> telegram;
  private final Line line;
  private final CommandQueue queue;
  private final Sender sender;
  private final BusyRetries busy = new BusyRetries();
  private final SentLink link = new SentLink();

  private MethodCommand(
      PendingResults call, Telegram<?> telegram, Line line, CommandQueue queue, Sender sender) {
    this.call = call;
    this.telegram = telegram;
    this.line = line;
    this.queue = queue;
    this.sender = sender;
  }

  /** Queues the call, or settles it if its arguments are unfit. */
  public static void submit(
      PendingResults call,
      Method method,
      List<Object> arguments,
      Line line,
      CommandQueue queue,
      Sender sender) {
    try {
      Telegram<?> made = method.telegram().apply(arguments);
      Telegram<?> telegram = FailedTelegram.unless(() -> made);
      queue.add(call, List.of(new MethodCommand(call, telegram, line, queue, sender)));
    } catch (Unfit unfit) {
      call.settleAll(WriteEncoder.refusal(unfit));
    } catch (RuntimeException | Error e) {
      call.settleAll(
          new Result(Quality.TYPE_MISMATCH, "the driver cannot use these arguments: " + e));
    }
  }

  @Override
  public PendingResults call() {
    return call;
  }

  @Override
  public void fail(Result result) {
    call.settleAll(busy.explain(result));
  }

  @Override
  public void step() {
    if (link.isLeft(line)) {
      fail(SentLink.LEFT);
      queue.finish(List.of());
    } else {
      sender.send(telegram, this::inTime, this::ended);
    }
  }

  private boolean inTime() {
    return line.loop().nanoTime() - call.deadline <= 0;
  }

  private void ended(ExchangeResult ending) {
    if (ending instanceof ExchangeResult.NotSent && !line.isUp() && inTime()) {
      queue.finish(List.of(this));
      return;
    }
    if (ending instanceof ExchangeResult.Replied replied
        && replied.outcome() instanceof Outcome.Refused<?> refused
        && busy.retry(refused, telegram.timing(), line, queue)) {
      link.sentOn(line);
      return;
    }
    Result result = result(ending);
    Runnable answer = () -> call.settleAll(busy.explain(result));
    if (result.quality() == Quality.TIMEOUT) {
      queue.finishAfterRecall(line, answer);
    } else {
      answer.run();
      queue.finish(List.of());
    }
  }

  private static Result result(ExchangeResult ending) {
    String silence = ending.silence();
    if (silence != null) {
      return new Result(Quality.TIMEOUT, "outcome unknown: " + silence);
    }
    if (ending instanceof ExchangeResult.Replied replied
        && replied.outcome() instanceof Outcome.Refused<?> refused) {
      return switch (refused.refusal()) {
        case UNSUPPORTED -> new Result(Quality.NOT_SUPPORTED, refused.cause());
        case UNDECIDED, FAULT -> new Result(Quality.TIMEOUT, "outcome unknown: " + refused.cause());
        default -> new Result(Quality.DEVICE_FAILURE, "the device refused: " + refused.cause());
      };
    }
    if (ending instanceof ExchangeResult.Faulty faulty) {
      return PendingResults.faulty(faulty.cause());
    }
    return ending instanceof ExchangeResult.NotSent ? PendingResults.NOT_SENT_IN_TIME : Result.GOOD;
  }
}
