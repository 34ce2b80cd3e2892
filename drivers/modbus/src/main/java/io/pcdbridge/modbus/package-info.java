/**
 * Modbus and JBUS. A {@code ModbusRequest} knows a function's bytes, a {@code ModbusFraming} how
 * they travel, and a {@code ModbusTelegram} joins the two. {@code ModbusSimulator} plays the other
 * end.
 */
@NullMarked
package io.pcdbridge.modbus;

import org.jspecify.annotations.NullMarked;
