/** Carries out the commands that arrive from a broker. */
@NullMarked
package io.pcdbridge.mqtt.command;

import org.jspecify.annotations.NullMarked;
