package io.pcdbridge.mqtt.forward;

import static io.pcdbridge.mqtt.forward.ForwarderRig.Kind.HISTORICAL;
import static io.pcdbridge.mqtt.forward.ForwarderRig.Kind.LIVE;
import static io.pcdbridge.mqtt.forward.ForwarderRig.range;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

/** What the forwarder does when the disk fails, or is full. */
class DiskFaultTest {
  @TempDir Path root;
  private final Logger logger = (Logger) LoggerFactory.getLogger(Losses.class.getPackageName());
  private final ListAppender<ILoggingEvent> log = new ListAppender<>();
  private ForwarderRig rig;

  @BeforeEach
  void prepare() {
    rig = new ForwarderRig(root.resolve("it").resolve("buffer"));
    log.start();
    logger.addAppender(log);
    logger.setLevel(Level.WARN);
    logger.setAdditive(false);
  }

  @AfterEach
  void close() {
    rig.close();
    logger.detachAppender(log);
    logger.setLevel(null);
    logger.setAdditive(true);
  }

  @Test
  void whenTheBufferIsFullTheOldestGoAndAreCounted() throws IOException {
    rig.diskBytes = 4000;
    rig.start();
    for (int i = 0; i < 40; i++) {
      rig.store(100);
      assertThat(rig.forwarder.backlogBytes()).isLessThanOrEqualTo(4000);
    }
    long lost = rig.forwarder.lost();
    assertThat(rig.forwarder.backlogBytes()).isGreaterThan(3000);
    assertThat(rig.forwarder.backlog()).isEqualTo(4000 - lost);
    assertThat(rig.problems.all()).singleElement().asString().contains("mqtt it", "is full");
    assertThat(log.list).singleElement().asString().contains("are lost", "raise `buffer`");

    assertThat(drain()).isEqualTo(range(lost + 1, 4000));
    assertThat(rig.problems.all()).isEmpty();
    assertThat(rig.files(".waiting")).isEmpty();
    rig.close();
    assertThat(log.list.stream().mapToLong(line -> (Long) line.getArgumentArray()[1]).sum())
        .isEqualTo(lost);
  }

  @Test
  void aDamagedRecordIsTheOnlyOneThatIsLost() throws IOException {
    Path file =
        storeThreeRecordsAndChange(
            bytes -> {
              bytes[bytes.length / 2 + 10] ^= 1;
              return bytes;
            });
    byte[] damaged = Files.readAllBytes(file);
    rig.start();

    assertThat(drain())
        .isEqualTo(Stream.concat(range(1, 100).stream(), range(201, 300).stream()).toList());
    Path copy = Path.of(file + ".damaged");
    assertThat(copy).hasBinaryContent(damaged);
    assertThat(rig.problems.all()).singleElement().asString().contains(copy.toString());
    Files.delete(copy);
    rig.pass(5100);
    assertThat(rig.problems.all()).isEmpty();
  }

  @Test
  void aFileThatIsCutOffIsNamed() throws IOException {
    Path file = storeThreeRecordsAndChange(bytes -> Arrays.copyOf(bytes, bytes.length - 3));
    rig.start().store(10);

    assertThat(drain())
        .isEqualTo(Stream.concat(range(1, 200).stream(), range(301, 310).stream()).toList());
    assertThat(rig.problems.all()).singleElement().asString().contains(file + ".damaged");
  }

  @Test
  void aFileOfZerosOrOnesOrNothingIsSetAside() throws IOException {
    for (int fill : new int[] {0, -1, 7}) {
      Path file =
          storeThreeRecordsAndChange(
              bytes -> {
                Arrays.fill(bytes, (byte) fill);
                return fill == 7 ? new byte[0] : bytes;
              });
      rig.start();
      assertThat(drain()).isEmpty();
      assertThat(file).doesNotExist();
      assertThat(rig.files(".damaged")).contains(Path.of(file + ".damaged"));
      rig.close();
    }
  }

  @Test
  void aDamagedPositionSkipsNothing() throws IOException {
    Path file = storeThreeRecordsAndChange(bytes -> bytes);
    Files.writeString(rig.directory.resolve("position"), file.getFileName() + " 99\n");
    rig.start();
    assertThat(drain()).isEqualTo(range(1, 300));
  }

  @Test
  void aDirectoryThatIsRemovedMeanwhileIsMadeAgain() throws IOException {
    rig.start().store(100);
    for (Path file : rig.files("")) {
      Files.delete(file);
    }
    Files.delete(rig.directory);
    rig.store(100);

    assertThat(rig.files(".waiting")).hasSize(1);
    assertThat(drain()).isEqualTo(range(101, 200));
    assertThat(rig.forwarder.lost()).isEqualTo(100);
  }

  @Test
  void theFileOfALaterVersionIsLeftAlone() throws IOException {
    byte[] later = "pcdbridge waiting changes 2\nwho knows".getBytes(US_ASCII);
    Path file = storeThreeRecordsAndChange(bytes -> later);
    rig.start().store(10);

    assertThat(drain()).isEqualTo(range(301, 310));
    assertThat(file).hasBinaryContent(later);
    assertThat(rig.problems.all()).singleElement().asString().contains("a later pcdbridge");
  }

  @Test
  void withoutADiskChangesWaitInBoundedMemoryUntilItWorks() throws IOException {
    Files.writeString(root.resolve("it"), "a file in the place of the directory");
    rig.memoryBytes = 10_000;
    rig.start();
    for (int i = 0; i < 30; i++) {
      rig.store(100);
    }
    long lost = rig.forwarder.lost();
    assertThat(lost).isBetween(1000L, 2900L);
    assertThat(rig.problems.all()).singleElement().asString().contains("only in memory");

    Files.delete(root.resolve("it"));
    rig.pass(10_000);
    assertThat(rig.problems.all()).isEmpty();
    rig.killAndRestart();
    assertThat(drain()).isEqualTo(range(lost + 1, 3000));
  }

  @Test
  void aDiskThatHangsDoesNotHoldUpLiveValues() {
    rig.start().diskHangs = true;
    rig.store(10);
    rig.connect();
    rig.pass(10_000);
    rig.produce(10);
    rig.pass(50);
    assertThat(rig.numbers(LIVE, HISTORICAL)).isEqualTo(range(11, 20));
    assertThat(rig.problems.all()).singleElement().asString().contains("too slow");

    rig.diskHangs = false;
    rig.pass(500);
    assertThat(rig.numbers(HISTORICAL)).isEqualTo(range(1, 10));
    assertThat(rig.problems.all()).isEmpty();
  }

  @Test
  void aSecondServerLeavesTheFilesAloneUntilTheFirstHasGone() {
    rig.start().store(10);
    try (var second = new ForwarderRig(rig.directory).start()) {
      second.produced = 100;
      second.connect();
      second.produce(5);
      second.pass(6000);
      assertThat(second.numbers(LIVE, HISTORICAL)).isEqualTo(range(101, 105));
      assertThat(second.problems.all()).singleElement().asString().contains("another server");

      rig.close();
      second.pass(6000);
      assertThat(second.numbers(HISTORICAL)).isEqualTo(range(1, 10));
      assertThat(second.problems.all()).isEmpty();
    }
  }

  @Test
  void theBacklogOfABrokerThatIsGoneIsNamedAndKept() throws IOException {
    Path file = storeThreeRecordsAndChange(bytes -> bytes);
    Files.createDirectories(root.resolve("drained").resolve("buffer"));

    UnusedBuffers.reportAllBut(root, List.of(root.resolve("renamed")), rig.problems);
    assertThat(rig.problems.all())
        .singleElement()
        .asString()
        .contains(root.resolve("it") + ", but");
    assertThat(file).exists();
    UnusedBuffers.reportAllBut(root, List.of(root.resolve("it")), rig.problems);
    assertThat(rig.problems.all()).isEmpty();
  }

  private Path storeThreeRecordsAndChange(UnaryOperator<byte[]> damage) throws IOException {
    rig.start();
    for (int i = 0; i < 3; i++) {
      rig.store(100);
    }
    rig.close();
    Path file = rig.files(".waiting").get(0);
    return Files.write(file, damage.apply(Files.readAllBytes(file)));
  }

  private List<Long> drain() {
    rig.connect();
    rig.pass(3000);
    assertThat(rig.forwarder.backlog()).isZero();
    return rig.numbers(HISTORICAL);
  }
}
