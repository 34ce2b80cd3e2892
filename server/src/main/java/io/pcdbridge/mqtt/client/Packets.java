package io.pcdbridge.mqtt.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.handler.codec.mqtt.MqttMessage;
import io.netty.handler.codec.mqtt.MqttMessageBuilders;
import io.netty.handler.codec.mqtt.MqttProperties;
import io.netty.handler.codec.mqtt.MqttProperties.MqttPropertyType;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.netty.handler.codec.mqtt.MqttSubscriptionOption;
import io.netty.handler.codec.mqtt.MqttSubscriptionOption.RetainedHandlingPolicy;
import io.netty.handler.codec.mqtt.MqttVersion;
import io.pcdbridge.mqtt.OutgoingMessage;
import io.pcdbridge.settings.MqttEndpoint;
import java.util.List;

/** Builds the packets that are sent rarely. */
final class Packets {
  private static final byte WITH_WILL = 0x04;

  private Packets() {}

  /** The session is clean and ends with the connection, so the broker queues no command for us. */
  static MqttMessage connect(MqttEndpoint endpoint, boolean mqtt5, OutgoingMessage will) {
    var connect =
        MqttMessageBuilders.connect()
            .protocolVersion(mqtt5 ? MqttVersion.MQTT_5 : MqttVersion.MQTT_3_1_1)
            .clientId(endpoint.clientId())
            .cleanSession(true)
            .keepAlive((int) endpoint.keepAlive().toSeconds())
            .willFlag(true)
            .willTopic(will.topic())
            .willMessage(will.payload())
            .willQoS(MqttQoS.valueOf(will.qos()))
            .willRetain(will.retain());
    if (!endpoint.user().isEmpty()) {
      connect.username(endpoint.user());
    }
    if (!endpoint.password().isEmpty()) {
      connect.password(endpoint.password().getBytes(UTF_8));
    }
    return connect.build();
  }

  /** With MQTT 5, a message keeps its retain flag also if it is passed on at once. */
  static MqttMessage subscribe(int id, List<String> filters, int qos, boolean mqtt5) {
    var option =
        new MqttSubscriptionOption(
            MqttQoS.valueOf(qos), mqtt5, mqtt5, RetainedHandlingPolicy.SEND_AT_SUBSCRIBE);
    var subscribe = MqttMessageBuilders.subscribe().messageId(id);
    filters.forEach(filter -> subscribe.addSubscription(filter, option));
    return subscribe.build();
  }

  static MqttMessage acknowledge(int id) {
    return MqttMessageBuilders.pubAck().packetId(id).build();
  }

  static MqttMessage disconnect(boolean withWill) {
    return withWill
        ? MqttMessageBuilders.disconnect().reasonCode(WITH_WILL).build()
        : MqttMessage.DISCONNECT;
  }

  /** A limit in the broker's CONNACK. Absent or 0 means none, and gives {@code most}. */
  static int limit(MqttProperties properties, MqttPropertyType type, int most) {
    return properties.getProperty(type.value()) instanceof MqttProperties.IntegerProperty given
            && given.value() > 0
        ? Math.min(given.value(), most)
        : most;
  }
}
