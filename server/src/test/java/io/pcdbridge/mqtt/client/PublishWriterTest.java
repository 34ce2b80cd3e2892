package io.pcdbridge.mqtt.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.mqtt.MqttDecoder;
import io.netty.handler.codec.mqtt.MqttPublishMessage;
import io.pcdbridge.mqtt.OutgoingMessage;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PublishWriterTest {
  @Test
  void nettyReadsWhatWasWrittenAtEachStepOfTheLength() {
    var random = new Random(1);
    var out = new EmbeddedChannel();
    var writer = new PublishWriter(out, false);
    List<OutgoingMessage> messages = new ArrayList<>();
    for (int step : new int[] {16, 1 << 7, 1 << 14}) {
      for (int size = step - 16; size < step; size++) {
        byte[] payload = new byte[size];
        random.nextBytes(payload);
        var message =
            new OutgoingMessage("\u00fc/\ud83d\udca7", payload, size % 3 % 2, random.nextBoolean());
        messages.add(message);
        writer.add(message, SendQueue.LAST_ID);
      }
    }
    writer.finish();
    out.flush();

    var in = new EmbeddedChannel(new MqttDecoder(1 << 16));
    for (ByteBuf bytes = out.readOutbound(); bytes != null; bytes = out.readOutbound()) {
      in.writeInbound(bytes);
    }
    for (OutgoingMessage sent : messages) {
      MqttPublishMessage read = in.readInbound();
      assertThat(read.variableHeader().topicName()).isEqualTo(sent.topic());
      assertThat(read.variableHeader().packetId())
          .isEqualTo(sent.qos() == 0 ? -1 : SendQueue.LAST_ID);
      assertThat(read.fixedHeader().qosLevel().value()).isEqualTo(sent.qos());
      assertThat(read.fixedHeader().isRetain()).isEqualTo(sent.retain());
      assertThat(ByteBufUtil.getBytes(read.payload())).isEqualTo(sent.payload());
      read.release();
    }
    assertThat(in.finish()).isFalse();
  }
}
