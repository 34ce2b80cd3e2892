package io.pcdbridge.mqtt.client;

import io.netty.channel.EventLoop;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** The one thread that does all the work for one broker. No channel and no other broker uses it. */
public final class BrokerThread implements Executor, AutoCloseable {
  private final NioEventLoopGroup group;

  public BrokerThread(String brokerName) {
    group = new NioEventLoopGroup(1, new DefaultThreadFactory("mqtt-" + brokerName, true));
  }

  /** After the close, a task is dropped. */
  @Override
  public void execute(Runnable task) {
    try {
      group.execute(task);
    } catch (RejectedExecutionException closed) {
      // Such as the result of a write that outlasted the stop. It is in the audit log.
    }
  }

  public ScheduledExecutorService scheduler() {
    return group;
  }

  EventLoop loop() {
    return group.next();
  }

  @Override
  public void close() {
    group.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(2, TimeUnit.SECONDS);
  }
}
