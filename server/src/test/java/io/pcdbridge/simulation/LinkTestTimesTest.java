package io.pcdbridge.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** When the unused link is tested. */
class LinkTestTimesTest {
  private static final Transport TRANSPORT = Transport.MODBUS_TCP;
  private static final long MILLI = 1_000_000;
  private static final int BUSY = 6;

  @RegisterExtension final EngineLog log = new EngineLog();

  @Test
  void afterASearchInVainTheLinkThatIsBackHasTheLineForAWhile() {
    VirtualPlant plant = start("timeout = 1s, attempts = 1, backup-test = 2s");
    plant.subscribe("a", 10, 100);
    plant.run(500);
    List<Long> askedOnBackup = new ArrayList<>();
    plant.backup.onRequest =
        request -> {
          askedOnBackup.add(plant.loop.nanoTime() / MILLI);
          return null;
        };

    plant.link.unplug(true);
    plant.run(50);
    plant.link.unplug(false);
    plant.until(() -> askedOnBackup.size() == 2);

    assertThat(askedOnBackup.get(1) - askedOnBackup.get(0)).isGreaterThan(10_000);
  }

  @Test
  void aStationThatIsBusyInStepWithTheTestsDoesNotBreakTheBackup() {
    VirtualPlant plant = start("timeout = 1s, attempts = 1, backup-test = 2s");
    plant.subscribe("a", 10, 1000);
    List<Boolean> refused = new ArrayList<>();
    plant.backup.onRequest =
        request -> {
          boolean busy = plant.loop.nanoTime() / MILLI % 2000 < 300;
          refused.add(busy);
          if (busy) {
            plant.backup.answerInstead(request, ModbusExceptions.replace(TRANSPORT, request, BUSY));
          }
          return busy ? null : request;
        };

    plant.run(20_000);

    assertThat(refused).startsWith(true, false);
    assertThat(log.lines()).isEmpty();
  }

  private static VirtualPlant start(String keys) {
    return new VirtualPlant(TRANSPORT, TRANSPORT.asBackup("") + keys, VirtualPlant.devices(1, ""));
  }
}
