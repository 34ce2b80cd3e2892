package io.pcdbridge.bench.rig;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.pcdbridge.core.link.FreePort;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;

/** Mosquitto on loopback, and a subscriber that counts the values in either format. */
public final class BenchBroker implements AutoCloseable {
  /** MQTT 3.1.1: a CONNECT without name or keep-alive, and a SUBSCRIBE to {@code #} at QoS 0. */
  private static final byte[] GREETING =
      HexFormat.of().parseHex("100c00044d515454040200000000" + "8206000100012300");

  private static final int CONNACK_AND_SUBACK = 9;

  private static final long READ_PAUSE_NANOS = 10_000_000;

  private final int port = FreePort.find();
  private final Process process;
  private final Socket socket;
  private final LongAdder live = new LongAdder();
  private final LongAdder historical = new LongAdder();

  public BenchBroker(BenchRun run) throws Exception {
    // Mosquitto's own settings, but that it drops nothing when our subscriber is behind.
    Path configuration =
        run.write(
            "mosquitto.conf",
            "listener %d 127.0.0.1\nallow_anonymous true\nmax_queued_messages 0\n".formatted(port));
    Path log = Files.createTempFile(run.directory(), "mosquitto", ".log");
    String program =
        Files.exists(Path.of("/usr/sbin/mosquitto")) ? "/usr/sbin/mosquitto" : "mosquitto";
    process =
        new ProcessBuilder(program, "-c", configuration.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    run.own(this);
    BenchRun.waitFor("mosquitto; see " + log, 30, () -> Files.readString(log).contains(" running"));
    socket = run.own(new Socket(InetAddress.getByName("127.0.0.1"), port));
    socket.getOutputStream().write(GREETING);
    var in = new DataInputStream(new BufferedInputStream(inPortions(socket), 1 << 16));
    in.readFully(new byte[CONNACK_AND_SUBACK]);
    var subscriber = new Thread(() -> listen(in), "subscriber");
    subscriber.setDaemon(true);
    subscriber.start();
  }

  public String url() {
    return "tcp://127.0.0.1:" + port;
  }

  /** How many values have arrived that are not historical, those of births included. */
  public long live() {
    return live.sum();
  }

  public long historical() {
    return historical.sum();
  }

  @Override
  public void close() throws InterruptedException {
    process.destroy();
    process.waitFor();
  }

  /**
   * A real subscriber has a machine of its own. This one shares the cores with the server and the
   * broker, so it does not wake up for each message.
   */
  private static InputStream inPortions(Socket socket) throws IOException {
    return new FilterInputStream(socket.getInputStream()) {
      private boolean emptied;

      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        if (emptied) {
          LockSupport.parkNanos(READ_PAUSE_NANOS);
        }
        int count = in.read(bytes, offset, length);
        emptied = count < length;
        return count;
      }
    };
  }

  private void listen(DataInputStream in) {
    try {
      while (in.read() >= 0) {
        int length = 0;
        for (int shift = 0, next = 0x80; next >= 0x80; shift += 7) {
          next = in.readUnsignedByte();
          length |= (next & 0x7F) << shift;
        }
        byte[] topic = in.readNBytes(in.readUnsignedShort());
        count(new String(topic, ISO_8859_1), in.readNBytes(length - 2 - topic.length));
      }
    } catch (IOException ended) {
      // The counts stand still, which the measure notices unless it is over.
    }
  }

  private void count(String topic, byte[] payload) throws IOException {
    if (!topic.startsWith("spBv1.0/")) {
      String text = new String(payload, ISO_8859_1);
      int old = occurrences("\"historical\":true", text);
      historical.add(old);
      live.add(old > 0 ? 0 : occurrences("\"quality\":\"Good\"", text));
    } else if (topic.contains("/DDATA/") || topic.contains("/DBIRTH/")) {
      for (Payload.Metric metric : Payload.parseFrom(payload).getMetricsList()) {
        if (metric.getIsHistorical()) {
          historical.increment();
        } else if (!metric.getIsNull()) {
          live.increment();
        }
      }
    }
  }

  private static int occurrences(String part, String text) {
    int count = 0;
    for (int at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + 1)) {
      count++;
    }
    return count;
  }
}
