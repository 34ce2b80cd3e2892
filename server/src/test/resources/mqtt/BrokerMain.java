import com.hivemq.embedded.EmbeddedExtension;
import com.hivemq.embedded.EmbeddedHiveMQ;
import com.hivemq.extension.sdk.api.ExtensionMain;
import com.hivemq.extension.sdk.api.auth.SimpleAuthenticator;
import com.hivemq.extension.sdk.api.auth.parameter.SimpleAuthInput;
import com.hivemq.extension.sdk.api.auth.parameter.SimpleAuthOutput;
import com.hivemq.extension.sdk.api.auth.parameter.TopicPermission.PermissionType;
import com.hivemq.extension.sdk.api.packets.auth.DefaultAuthorizationBehaviour;
import com.hivemq.extension.sdk.api.packets.connect.ConnackReasonCode;
import com.hivemq.extension.sdk.api.parameter.ExtensionStartInput;
import com.hivemq.extension.sdk.api.parameter.ExtensionStartOutput;
import com.hivemq.extension.sdk.api.parameter.ExtensionStopInput;
import com.hivemq.extension.sdk.api.parameter.ExtensionStopOutput;
import com.hivemq.extension.sdk.api.services.Services;
import com.hivemq.extension.sdk.api.services.builder.Builders;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** HiveMQ CE, as TestBroker starts it. It ends when its standard input does. */
public class BrokerMain implements ExtensionMain, SimpleAuthenticator {
  private static String password;

  public static void main(String[] arguments) throws Exception {
    Path home = Path.of(arguments[0]);
    password = Files.readString(Path.of(arguments[1]));
    EmbeddedHiveMQ.builder()
        .withConfigurationFolder(home)
        .withDataFolder(home.resolve("data"))
        .withExtensionsFolder(home.resolve("extensions"))
        .withEmbeddedExtension(
            EmbeddedExtension.builder()
                .withId("logins")
                .withName("logins")
                .withVersion("1")
                .withExtensionMain(new BrokerMain())
                .build())
        .withoutLoggingBootstrap()
        .build()
        .start()
        .whenComplete((done, fault) -> System.out.println(fault == null ? "ready" : "failed: " + fault));
    System.in.readAllBytes();
    Runtime.getRuntime().halt(0);
  }

  @Override
  public void extensionStart(ExtensionStartInput input, ExtensionStartOutput output) {
    Services.securityRegistry().setAuthenticatorProvider(client -> this);
  }

  @Override
  public void extensionStop(ExtensionStopInput input, ExtensionStopOutput output) {}

  @Override
  public void onConnect(SimpleAuthInput input, SimpleAuthOutput output) {
    var connect = input.getConnectPacket();
    String given =
        connect.getPassword().map(bytes -> StandardCharsets.UTF_8.decode(bytes).toString()).orElse("");
    if (connect.getUserName().isPresent() && !given.equals(password)) {
      output.failAuthentication(ConnackReasonCode.BAD_USER_NAME_OR_PASSWORD);
      return;
    }
    var rights = output.getDefaultPermissions();
    rights.add(Builders.topicPermission().topicFilter("denied/#").type(PermissionType.DENY).build());
    rights.setDefaultBehaviour(DefaultAuthorizationBehaviour.ALLOW);
    output.authenticateSuccessfully();
  }
}
