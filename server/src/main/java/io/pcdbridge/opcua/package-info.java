/** The OPC UA server. Nothing outside this package tree imports Milo. */
@NullMarked
package io.pcdbridge.opcua;

import org.jspecify.annotations.NullMarked;
