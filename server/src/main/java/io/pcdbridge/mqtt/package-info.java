/** Publishes tags to MQTT brokers. The packages below implement the interfaces of this one. */
@NullMarked
package io.pcdbridge.mqtt;

import org.jspecify.annotations.NullMarked;
