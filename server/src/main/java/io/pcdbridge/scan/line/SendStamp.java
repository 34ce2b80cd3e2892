package io.pcdbridge.scan.line;

/**
 * The moment just before a request was handed to the link.
 *
 * @param number counts the requests of the line
 */
public record SendStamp(long number, long nanos, long epochMillis) {}
