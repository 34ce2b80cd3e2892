package io.pcdbridge.opcua.connection;

import static io.pcdbridge.opcua.UaClient.valueOf;
import static io.pcdbridge.opcua.UaClient.writing;
import static io.pcdbridge.opcua.security.SecuredServer.refusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.pcdbridge.opcua.security.RawClient;
import io.pcdbridge.opcua.security.SecuredServer;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.AnonymousIdentityToken;
import org.eclipse.milo.opcua.stack.core.types.structured.CloseSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.GetEndpointsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.RequestHeader;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Each test is rude in one way, on a server with the default limits, which must go on serving. */
class RudeClientTest {
  private final SecuredServer site = SecuredServer.shared();
  private final RawClient rude = new RawClient(site.url());

  RudeClientTest() throws Exception {
    site.apply("anonymous = operator");
  }

  @AfterEach
  void othersAreServed() throws Exception {
    site.rig.set("boiler", "R 2", 42);
    try (var polite = new RawClient(site.url()).logIn()) {
      ReadResponse answer = polite.ask(read(polite, valueOf("boiler.Supply")));
      assertThat(answer.getResults()[0].value().value()).isEqualTo(42);
    }
    rude.close();
    site.apply("anonymous = none");
  }

  @Test
  void oneThatNeverReadsIsNoLongerReadFrom() throws Exception {
    rude.logIn();
    var name = new ReadValueId(NodeIds.Server_NamespaceArray, AttributeId.Value.uid(), null, null);
    // Padded, so that the socket's own buffers are soon full in this direction too.
    var padded =
        new RequestHeader(
            rude.header().getAuthenticationToken(),
            DateTime.now(),
            uint(0),
            uint(0),
            "x".repeat(30_000),
            uint(0),
            null);
    var request =
        new ReadRequest(
            padded,
            0.0,
            TimestampsToReturn.Both,
            Collections.nCopies(100, name).toArray(ReadValueId[]::new));
    int endless = 20_000;
    var sent = new AtomicInteger();
    var sender =
        new Thread(
            () -> {
              try {
                while (sent.incrementAndGet() < endless) {
                  rude.send(request);
                }
              } catch (IOException closedAfterTheTest) {
                sent.set(endless);
              }
            });
    sender.start();

    var seen = new AtomicInteger(-1);
    await()
        .atMost(Duration.ofMinutes(2))
        .pollInterval(Duration.ofMillis(300))
        .until(() -> seen.getAndSet(sent.get()) == sent.get());
    assertThat(sent.get()).isLessThan(endless);

    // It was paused and not dropped: once it reads, it is read from again.
    while (sent.get() == seen.get()) {
      assertThat(rude.<ReadResponse>receive().getResults()).hasSize(100);
    }
  }

  @Test
  void sessionsThatAreNeverActivatedDisplaceOnlyEachOther() throws Exception {
    try (var slow = new RawClient(site.url()).open().createSession()) {
      rude.open().createSession();
      RequestHeader first = rude.header();
      for (int i = 0; i < 8; i++) {
        rude.createSession();
      }

      assertThat(refusal(() -> rude.ask(new CloseSessionRequest(first, true))))
          .isEqualTo("Bad_SessionIdInvalid");
      slow.activate(new AnonymousIdentityToken("anonymous")).logOut();
    }
  }

  @Test
  void aLargeRequestNeedsALogin() throws Exception {
    rude.open().send(new GetEndpointsRequest(rude.header(), "x".repeat(200_000), null, null));

    assertThat(refusal(rude::receive)).isEqualTo("Bad_TcpMessageTooLarge");
  }

  @Test
  void aRequestPastTheMessageSizeIsRefusedBeforeItsEnd() throws Exception {
    rude.logIn().send(Unpooled.wrappedBuffer(new byte[9_100_000]));

    assertThat(refusal(rude::receive)).isEqualTo("Bad_TcpMessageTooLarge");
  }

  @Test
  void anArrayCannotClaimMoreThanWasSent() throws Exception {
    ByteBuf request = RawClient.encode(read(rude.open()));
    rude.send(request.setIntLE(request.writerIndex() - 4, 8_000_000));

    assertThat(refusal(rude::receive)).isEqualTo("Bad_EncodingLimitsExceeded");
  }

  @Test
  void aRequestThatMakesMiloThrowIsAnswered() throws Exception {
    rude.open();

    assertThat(
            refusal(
                () ->
                    rude.ask(
                        new GetEndpointsRequest(
                            rude.header(), site.url(), null, new String[] {null}))))
        .isEqualTo("Bad_InternalError");
  }

  @Test
  void writesSentWithoutWaitingReachTheDeviceInOrder() throws Exception {
    List<Integer> arrived = new CopyOnWriteArrayList<>();
    site.rig
        .simulated("boiler")
        .observe(
            (span, cells, write) -> {
              if (write) {
                arrived.add(cells[0]);
              }
            });
    List<Integer> values = IntStream.range(0, 300).boxed().toList();
    rude.logIn();

    for (int value : values) {
      rude.send(
          new WriteRequest(rude.header(), new WriteValue[] {writing("boiler.Setpoint", value)}));
    }
    for (int i = 0; i < values.size(); i++) {
      assertThat(rude.<WriteResponse>receive().getResults()).containsExactly(StatusCode.GOOD);
    }

    assertThat(arrived).isEqualTo(values);
  }

  @Test
  void twoHundredClientsShareAnAddress() throws Exception {
    List<RawClient> crowd = new ArrayList<>();
    for (int i = 0; i < 200; i++) {
      crowd.add(new RawClient(site.url()).logIn());
    }

    assertThat(site.rig.server().clients()).hasSize(200);
    for (RawClient each : crowd) {
      each.logOut();
    }
  }

  private static ReadRequest read(RawClient client, ReadValueId... nodes) {
    return new ReadRequest(client.header(), 0.0, TimestampsToReturn.Both, nodes);
  }
}
