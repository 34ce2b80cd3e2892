package io.pcdbridge.guarantees;

import static io.pcdbridge.opcua.Monitor.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.opcua.Monitor;
import io.pcdbridge.opcua.UaClient;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the server concludes from a refusal takes down nothing that works, and hides nothing. */
class RefusalsTest {
  private static final String PATIENT = "timeout = 30s";
  private static final String TWO_REGISTERS =
      """
      tags = [ { name = Served, address = holding 10, type = int16 }
               { name = Refused, address = holding 500, type = int16 } ]
      """;

  @RegisterExtension final ScriptedPlant plant = new ScriptedPlant();
  private final ScriptedDevice device = new ScriptedDevice();

  @Test
  void aReadOfHalfAValueFailsAlone() {
    device.follow(
        (request, reply) -> {
          boolean whole = request.address() % 2 == 0 && request.count() % 2 == 0;
          reply.accept(whole ? device.carryOut(request) : request.exception(2));
        });
    UaClient client =
        start(PATIENT, "tags = [ { name = Energy, address = holding 0, type = int32 } ]");
    Monitor energy = client.monitor("d.Energy");
    energy.awaitLatest(0);

    assertThat(client.read("d@holding0")).isEqualTo("Bad_ConfigurationError");

    device.registers.set(1, 7);
    assertThat(client.read("d.Energy")).isEqualTo(7);
    energy.awaitLatest(7);
    assertThat(energy.seen()).containsExactly(0, 7);
  }

  @Test
  void exception1ForOneRegisterLeavesTheOthersGood() {
    refuseRegister500AsIllegalFunction();
    UaClient client = start(PATIENT, TWO_REGISTERS);
    Monitor served = client.monitor("d.Served");
    served.awaitLatest((short) 0);

    assertThat(client.read("d.Refused")).asString().startsWith("Bad_");

    device.registers.set(10, 7);
    assertThat(client.read("d.Served")).isEqualTo((short) 7);
    served.awaitLatest((short) 7);
    assertThat(served.seen()).containsExactly((short) 0, (short) 7);
  }

  @Test
  void exception1ForTheFirstRegisterReadLeavesTheOthersToBeTried() {
    refuseRegister500AsIllegalFunction();
    UaClient client = start(PATIENT, "probe-address = holding 500, " + TWO_REGISTERS);

    assertThat(client.read("d.Refused")).asString().startsWith("Bad_");

    assertThat(client.read("d.Served")).isEqualTo((short) 0);
  }

  /**
   * Each refusal takes 20 ms or more, so their number is a clock that a slow machine cannot make
   * fast. The bound is 1.3 s, and 150 refusals are 3 s at least.
   */
  @ParameterizedTest(name = "exception {0}")
  @ValueSource(ints = {2, 4, 6})
  void valuesThatAreAllRefusedEndWithinTheBoundForSilence(int exception) {
    String tags =
        IntStream.range(0, 500)
            .mapToObj(i -> "{ name = V%d, address = holding %d }".formatted(i, i))
            .collect(Collectors.joining("\n", "tags = [", "]"));
    UaClient client = start("timeout = 200ms", tags);
    List<Monitor> values =
        client.monitor(
            IntStream.range(0, 500).mapToObj(i -> UaClient.valueOf("d.V" + i)).toList(),
            item -> {});
    eventually().until(() -> values.stream().allMatch(RefusalsTest::isGood));

    List<Instant> refusals = new CopyOnWriteArrayList<>();
    device.follow(
        (request, reply) -> {
          refusals.add(Instant.now());
          CompletableFuture.delayedExecutor(20, TimeUnit.MILLISECONDS, Runnable::run)
              .execute(() -> reply.accept(request.exception(exception)));
        });
    eventually().until(() -> values.stream().noneMatch(RefusalsTest::isGood));

    Instant lastEnded =
        values.stream().map(RefusalsTest::endOfGood).max(Comparator.naturalOrder()).orElseThrow();
    assertThat(refusals.stream().filter(lastEnded::isAfter).count())
        .as("refusals while a value was still Good")
        .isLessThan(150);
  }

  private UaClient start(String channelKeys, String deviceKeys) {
    return plant.online(plant.tcp(Framings.tcp(device)).link(), channelKeys, deviceKeys);
  }

  private void refuseRegister500AsIllegalFunction() {
    device.follow(
        (request, reply) ->
            reply.accept(request.reads(500) ? request.exception(1) : device.carryOut(request)));
  }

  private static boolean isGood(Monitor monitor) {
    List<DataValue> values = monitor.values();
    return !values.isEmpty() && values.get(values.size() - 1).statusCode().isGood();
  }

  private static Instant endOfGood(Monitor monitor) {
    List<DataValue> values = List.copyOf(monitor.values());
    int first = values.size() - 1;
    while (!values.get(first - 1).statusCode().isGood()) {
      first--;
    }
    return values.get(first).serverTime().getJavaInstant();
  }
}
