package io.pcdbridge.scan.engine.channel;

import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Result;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.scan.engine.reading.Watcher;
import io.pcdbridge.scan.engine.writing.PendingResults;
import io.pcdbridge.scan.engine.writing.WritePart;
import io.pcdbridge.scan.line.ExchangeResult;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * A device that is out of service, or whose server is on standby. It gets no telegram, and every
 * request is told so at once.
 */
public final class InactiveDevice extends ChannelDevice {
  public static final Result DISABLED =
      new Result(Quality.OUT_OF_SERVICE, "not sent: the configuration says `enabled = false`");

  private final Result refusal;

  private InactiveDevice(Setup setup, Result refusal) {
    super(setup);
    this.refusal = refusal;
    commands.refuse(refusal);
  }

  static ChannelDevice disabled(Setup setup) {
    var device = new InactiveDevice(setup, DISABLED);
    device.health.disable();
    return device;
  }

  public static ChannelDevice onStandby(Setup setup) {
    return new InactiveDevice(setup, PendingResults.STANDBY);
  }

  @Override
  void serve(List<Watcher> open) {
    watchers.set(open);
    watchers.failAll(refusal.quality());
  }

  @Override
  public void read(List<Tag> tags, long maxAge, CompletableFuture<List<Sample>> future) {
    var sample = new Sample(null, refusal.quality(), parts.loop().epochMillis());
    future.complete(Collections.nCopies(tags.size(), sample));
  }

  @Override
  public void write(PendingResults call, List<List<WritePart>> telegrams) {
    call.settleAll(refusal);
  }

  @Override
  void send(Telegram<?> telegram, BooleanSupplier stillWanted, Consumer<ExchangeResult> ended) {
    ended.accept(new ExchangeResult.NotSent());
  }

  @Override
  boolean wantsData() {
    return false;
  }

  @Override
  void tryAgain() {}
}
