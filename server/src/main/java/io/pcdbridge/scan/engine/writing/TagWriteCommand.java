package io.pcdbridge.scan.engine.writing;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.core.driver.Address;
import io.pcdbridge.core.driver.Outcome;
import io.pcdbridge.core.driver.PolledStation;
import io.pcdbridge.core.driver.Refusal;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.driver.Timing;
import io.pcdbridge.core.value.Unfit;
import io.pcdbridge.plant.Device;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Result;
import io.pcdbridge.scan.engine.request.CellSnapshot;
import io.pcdbridge.scan.engine.request.DeviceRead;
import io.pcdbridge.scan.engine.request.DeviceRequests;
import io.pcdbridge.scan.line.ExchangeResult;
import io.pcdbridge.scan.line.FailedTelegram;
import io.pcdbridge.scan.line.Line;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Writes adjacent cells with one telegram. If the acknowledgement is lost, the telegram is not sent
 * again, since a command flag would fire twice: the cells are read back instead.
 */
public final class TagWriteCommand implements Command {
  /** What came back for a write that is then read back. */
  private enum Heard {
    NOTHING,
    /** The device reported a failure, or that it has only begun. */
    TROUBLE,
    ACKNOWLEDGEMENT
  }

  /** How long the host may take between a read and the write that builds on it. */
  private static final long HOST_TIME = Duration.ofMillis(100).toNanos();

  private final WriteContext writer;
  private final PendingResults call;
  private final Span span;

  /** Where the device shows what was written. */
  private final Span readSpan;

  private List<WritePart> changes;

  /** What the write builds on, just read: the word around a bit or field, or an exponent. */
  private @Nullable CellSnapshot basis;

  /** The exponent for which the cells were made. */
  private OptionalInt power = OptionalInt.empty();

  private final BusyRetries busy = new BusyRetries();
  private final SentLink link = new SentLink();

  private int echoTests;

  private int sent;
  private long possibleRepliesBefore;

  public TagWriteCommand(WriteContext writer, PendingResults call, List<WritePart> changes) {
    this.writer = writer;
    this.call = call;
    this.changes = changes;
    this.span = WritePart.hull(changes);
    this.readSpan = WritePart.readHull(changes);
  }

  @Override
  public PendingResults call() {
    return call;
  }

  @Override
  public boolean hasBegun() {
    // A later piece of a value never lapses by itself: its first piece may be on the wire.
    return !changes.get(0).first();
  }

  @Override
  public void fail(Result result) {
    Result honest =
        sent == 0
            ? busy.explain(result)
            : unknown("it was not confirmed, and could not be repeated");
    changes.forEach(change -> call.settle(change.index(), honest));
  }

  @Override
  public void interrupted() {
    basis = null;
  }

  @Override
  public void step() {
    Result obstacle =
        changes.stream().map(this::obstacle).filter(Objects::nonNull).findFirst().orElse(null);
    if (obstacle != null && changes.size() > 1 && sent == 0) {
      writer.queue().finish(separately());
    } else if (obstacle != null) {
      end(obstacle);
    } else {
      Telegram<?> telegram;
      try {
        telegram = telegram();
      } catch (Unfit unfit) {
        end(WriteEncoder.refusal(unfit));
        return;
      } catch (RuntimeException | Error e) {
        telegram = new FailedTelegram(e);
      }
      prepareOrSend(telegram);
    }
  }

  /** Why a change must not go out now, or null. */
  private @Nullable Result obstacle(WritePart change) {
    if (call.isSettled(change.index()) || !writer.isCurrent(change.tag())) {
      return PendingResults.RETIRED;
    } else if (link.isLeft(writer.line())) {
      return SentLink.LEFT;
    }
    return writer.isLate(call) && !call.hasBegun(change.index())
        ? PendingResults.NOT_SENT_IN_TIME
        : null;
  }

  private void prepareOrSend(@Nullable Telegram<?> telegram) {
    DeviceRequests requests = writer.requests();
    if (telegram == null) {
      requests.send(requests.fetch(readSpan, this::basisRead));
    } else if (echoTests < Line.READS_TO_FIND_ECHO
        && !requests.mayIgnoreAllReads()
        && writer.line().couldMistakeEchoOf(telegram)) {
      basis = null;
      requests.send(requests.fetch(requests.lastAnswered(), this::echoTested));
    } else {
      Telegram<?> made = FailedTelegram.unless(() -> telegram);
      possibleRepliesBefore = writer.line().possibleReplies();
      BooleanSupplier basisIsFresh = freshness(basis, made.timing());
      basis = null;
      requests.cache().forget(span);
      requests.cache().forget(readSpan);
      requests.command(
          made,
          () -> basisIsFresh.getAsBoolean() && changes.stream().allMatch(c -> obstacle(c) == null),
          ending -> ended(ending, made.timing()));
    }
  }

  private void echoTested(DeviceRead.End end) {
    boolean replied = end instanceof DeviceRead.Answered || end instanceof DeviceRead.Refused;
    echoTests = replied ? echoTests + 1 : Line.READS_TO_FIND_ECHO;
    writer.queue().finish(List.of(this));
  }

  /**
   * An old word would undo what the device's program has done to the other bits since, and an old
   * exponent would give the value another size.
   */
  private BooleanSupplier freshness(@Nullable CellSnapshot read, Timing timing) {
    if (read == null) {
      return () -> true;
    }
    Line line = writer.line();
    long heardAt = writer.requests().heardAt();
    long latestReply = read.nanos() + Line.longestWait(timing);
    long limit =
        (heardAt - latestReply < 0 ? heardAt : latestReply)
            + line.silenceBefore(timing)
            + HOST_TIME;
    return () -> line.loop().nanoTime() - limit <= 0;
  }

  /** Null if a word or an exponent has to be read first. */
  private @Nullable Telegram<?> telegram() {
    PolledStation station = writer.device().get().polled();
    WritePart first = changes.get(0);
    if (first.hasExponent()) {
      if (basis == null) {
        return null;
      }
      first = first.withPower(power.orElseThrow());
      changes = List.of(first);
    }
    Address target = first.target();
    if (!target.isBitOfWord()) {
      return station.write(
          span, changes.stream().flatMapToInt(c -> Arrays.stream(c.cells())).toArray());
    }
    int bits = first.cells()[0];
    Optional<Telegram<?>> masked = station.writeBits(target, bits);
    if (masked.isPresent() || basis == null) {
      return masked.orElse(null);
    }
    // The configuration has made sure that this word is the one that the tag reads.
    int word = basis.cells()[span.start() - readSpan.start()];
    return station.write(span, new int[] {target.insert(word, bits)});
  }

  private void basisRead(DeviceRead.End end) {
    WritePart first = changes.get(0);
    String what = first.hasExponent() ? "the exponent" : "the word";
    if (end instanceof DeviceRead.Answered answered) {
      basis = requireNonNull(answered.snapshot());
      power = first.powerIn(basis.cells());
      if (first.hasExponent() && power.isEmpty()) {
        end(new Result(Quality.SENSOR_FAILURE, "not sent: the device's exponent is no reading"));
      } else {
        writer.queue().resume();
      }
    } else if (end instanceof DeviceRead.Refused refused) {
      end(
          new Result(
              Quality.DEVICE_FAILURE,
              "not sent: reading " + what + " was refused: " + refused.cause()));
    } else {
      end(new Result(Quality.NO_COMMUNICATION, "not sent: " + what + " could not be read"));
    }
  }

  private void ended(ExchangeResult ending, Timing timing) {
    if (ending instanceof ExchangeResult.NotSent) {
      writer.queue().finish(List.of(this));
      return;
    }
    if (ending instanceof ExchangeResult.Faulty faulty) {
      end(PendingResults.faulty(faulty.cause()));
      return;
    }
    sent++;
    link.sentOn(writer.line());
    String silence = ending.silence();
    if (silence != null || !(ending instanceof ExchangeResult.Replied replied)) {
      readBack(Heard.NOTHING, String.valueOf(silence));
    } else if (replied.outcome() instanceof Outcome.Refused<?> refused) {
      refused(refused, timing);
    } else if (needsReadBack()) {
      readBack(Heard.ACKNOWLEDGEMENT, "the write was acknowledged");
    } else {
      changes.forEach(this::done);
      writer.queue().finish(List.of());
    }
  }

  private boolean needsReadBack() {
    Device device = writer.device().get();
    return changes.get(0).isReadable()
        && (device.rules().verifyWrites() || device.polled().needsReadBack(span.area()));
  }

  private void refused(Outcome.Refused<?> refused, Timing timing) {
    Refusal refusal = refused.refusal();
    if (refusal == Refusal.UNDECIDED || refusal == Refusal.FAULT) {
      readBack(Heard.TROUBLE, refused.cause());
    } else if (changes.size() > 1
        && sent == 1
        && (refusal == Refusal.REQUEST || refusal == Refusal.UNSUPPORTED)) {
      // Nothing was written, and one wrong address should not fail its neighbours.
      writer.queue().finish(separately());
    } else {
      sent--;
      if (!busy.retry(refused, timing, writer.line(), writer.queue())) {
        end(new Result(Quality.DEVICE_FAILURE, "the device refused the write: " + refused.cause()));
      }
    }
  }

  private void readBack(Heard heard, String why) {
    if (!changes.get(0).isReadable()) {
      conclude(changes, unknown(why + ", and a tag with `access = w` is not read back"));
      return;
    }
    ReadBack.fetch(
        writer.requests(),
        readSpan,
        held -> {
          if (held != null) {
            compare(held, heard, why);
          } else {
            conclude(changes, unknown(why + ", and reading back failed"));
          }
        });
  }

  private void compare(int[] held, Heard heard, String why) {
    Predicate<WritePart> taken =
        change -> change.isHeldIn(readSpan, held) && change.powerIn(held).equals(power);
    if (changes.stream().allMatch(taken)) {
      changes.forEach(this::done);
      writer.queue().finish(List.of());
    } else if (heard == Heard.NOTHING
        && changes.get(0).powerIn(held).equals(power)
        && writer.line().possibleReplies() == possibleRepliesBefore
        && writer.device().get().rules().repeatWrites()
        && sent < writer.line().rules().attempts()) {
      writer.queue().finish(List.of(this));
    } else {
      String cause = why + ", and the device holds another value";
      changes.stream().filter(taken).forEach(this::done);
      conclude(
          changes.stream().filter(taken.negate()).toList(),
          heard == Heard.ACKNOWLEDGEMENT
              ? new Result(Quality.DEVICE_FAILURE, cause)
              : unknown(cause));
    }
  }

  private void done(WritePart change) {
    if (change.last()) {
      call.settle(change.index(), Result.GOOD);
    } else {
      call.begin(change.index());
    }
  }

  private void conclude(List<WritePart> failed, Result result) {
    writer
        .queue()
        .finishAfterRecall(
            writer.line(), () -> failed.forEach(change -> call.settle(change.index(), result)));
  }

  private void end(Result result) {
    fail(result);
    writer.queue().finish(List.of());
  }

  private List<TagWriteCommand> separately() {
    List<TagWriteCommand> singles =
        changes.stream().map(change -> new TagWriteCommand(writer, call, List.of(change))).toList();
    singles.forEach(single -> single.link.sameAs(link));
    return singles;
  }

  private static Result unknown(String cause) {
    return new Result(Quality.TIMEOUT, "outcome unknown: " + cause);
  }
}
