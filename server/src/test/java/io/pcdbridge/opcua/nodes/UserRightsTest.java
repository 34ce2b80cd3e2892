package io.pcdbridge.opcua.nodes;

import static io.pcdbridge.opcua.UaClient.node;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;

import io.pcdbridge.access.Role;
import io.pcdbridge.opcua.Rig;
import io.pcdbridge.opcua.UaClient;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UserRightsTest {
  private static final String TAG = "{ name = Level, address = R 1, access = rw }";

  @ParameterizedTest
  @CsvSource({
    "VIEWER, false, false, false",
    "OPERATOR, false, true, false",
    "ADMIN, false, true, true",
    "ADMIN, true, false, false"
  })
  void attributesPromiseWhatTheServicesDo(
      Role role, boolean readOnly, boolean writes, boolean calls) {
    Rig rig =
        Rig.shared(
            "server.read-only = "
                + readOnly
                + "\n"
                + TestPlants.pcd("raw-access = rw", TAG)
                + TestPlants.HALL);
    UaClient client = rig.connect(role);

    for (String id : List.of("pcd.Level", "pcd@R2")) {
      assertThat(client.read(node(id), AttributeId.UserAccessLevel))
          .isEqualTo(ubyte(writes ? 3 : 1));
      assertThat(client.write(id, 5)).isEqualTo(writes ? "Good" : "Bad_UserAccessDenied");
      assertThat(client.read(id)).isEqualTo(writes ? 5 : 0);
    }
    String answer = calls ? "Good" : "Bad_UserAccessDenied";
    assertThat(client.read(node("pcd._pcd.SetClock"), AttributeId.UserExecutable)).isEqualTo(calls);
    assertThat(client.call("pcd._pcd", "SetClock", DateTime.now())).isEqualTo(answer);
    assertThat(client.call("@Channels.hall", "BroadcastWrite", "R 3", new Integer[] {5}))
        .isEqualTo(answer);
  }
}
