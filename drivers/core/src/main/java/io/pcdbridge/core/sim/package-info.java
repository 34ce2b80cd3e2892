/**
 * Simulated devices, for the demo, for testing a SCADA project, and for our own tests.
 *
 * <p>Meant for plug-ins are {@link Simulator}, which a driver may implement, and {@link
 * SimulatedDevice}, which it is given. The other types are the server's.
 */
@NullMarked
package io.pcdbridge.core.sim;

import org.jspecify.annotations.NullMarked;
