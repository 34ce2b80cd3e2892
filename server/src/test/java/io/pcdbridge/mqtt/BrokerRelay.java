package io.pcdbridge.mqtt;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** The network between the server and the {@link TestBroker}, which a test can cut or stall. */
public final class BrokerRelay implements AutoCloseable {
  private final int brokerPort = TestBroker.shared().port();
  private final ServerSocket listener;
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();
  private boolean cut;
  private boolean stalled;

  public BrokerRelay() {
    try {
      listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    start(this::accept);
  }

  public String url() {
    return "tcp://127.0.0.1:" + listener.getLocalPort();
  }

  /** Closes the connections, and each new one until {@link #mend}. */
  public synchronized void cut() {
    cut = true;
    sockets.forEach(BrokerRelay::close);
    sockets.clear();
  }

  /** Holds back all bytes, in both directions, until {@link #mend}. */
  public synchronized void stall() {
    stalled = true;
  }

  public synchronized void mend() {
    cut = false;
    stalled = false;
    notifyAll();
  }

  @Override
  public void close() {
    close(listener);
    cut();
    mend();
  }

  private void accept() {
    try {
      while (true) {
        join(listener.accept());
      }
    } catch (IOException closed) {
      // The test is over.
    }
  }

  private synchronized void join(Socket near) throws IOException {
    if (cut) {
      near.close();
      return;
    }
    var far = new Socket(InetAddress.getLoopbackAddress(), brokerPort);
    near.setTcpNoDelay(true);
    far.setTcpNoDelay(true);
    sockets.addAll(List.of(near, far));
    start(() -> copy(near, far));
    start(() -> copy(far, near));
  }

  private void copy(Socket from, Socket to) {
    byte[] bytes = new byte[16_384];
    try (from;
        to) {
      for (int count; (count = from.getInputStream().read(bytes)) > 0; ) {
        awaitFlow();
        to.getOutputStream().write(bytes, 0, count);
      }
      awaitFlow();
    } catch (IOException | InterruptedException ended) {
      // Both sides are closed now.
    }
  }

  private synchronized void awaitFlow() throws InterruptedException {
    while (stalled) {
      wait();
    }
  }

  private static void start(Runnable task) {
    var thread = new Thread(task, "broker-relay");
    thread.setDaemon(true);
    thread.start();
  }

  private static void close(AutoCloseable socket) {
    try {
      socket.close();
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }
}
