package io.pcdbridge.mqtt;

/** A message for the broker, or a will. The QoS is 0 or 1. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and a copy would cost time.
public record OutgoingMessage(String topic, byte[] payload, int qos, boolean retain) {}
