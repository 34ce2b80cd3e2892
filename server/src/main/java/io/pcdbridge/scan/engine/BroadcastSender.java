package io.pcdbridge.scan.engine;

import io.pcdbridge.core.driver.Method;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.scan.engine.channel.ChannelContext;
import io.pcdbridge.scan.engine.channel.ChannelDevice;
import io.pcdbridge.scan.engine.writing.CommandQueue;
import io.pcdbridge.scan.engine.writing.MethodCommand;
import io.pcdbridge.scan.engine.writing.PendingResults;
import io.pcdbridge.scan.line.Exchange;
import io.pcdbridge.scan.line.ExchangeResult;
import java.util.Collection;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Sends the methods of a channel, which go to all its stations. On the loop only.
 *
 * @param allowed asked at the last moment before each goes out
 */
record BroadcastSender(
    ChannelContext parts,
    CommandQueue queue,
    Collection<ChannelDevice> devices,
    BooleanSupplier allowed) {

  void submit(PendingResults call, Method method, List<Object> arguments) {
    MethodCommand.submit(call, method, arguments, parts.line(), queue, this::send);
  }

  private void send(
      Telegram<?> telegram, BooleanSupplier stillWanted, Consumer<ExchangeResult> ended) {
    devices.forEach(ChannelDevice::broadcastComing);
    BooleanSupplier wanted = () -> allowed.getAsBoolean() && stillWanted.getAsBoolean();
    parts.line().send(new Exchange(telegram, true, parts.counterSet(), wanted, ended).asCommand());
  }
}
