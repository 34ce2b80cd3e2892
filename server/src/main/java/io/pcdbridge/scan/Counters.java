package io.pcdbridge.scan;

/**
 * What has happened since the start, to one device or to a whole channel.
 *
 * @param requests telegrams sent, retries and probes included
 * @param overruns scans that came more than their interval late
 * @param strays frames that were dropped as late, repeated, malformed or another's
 * @param frames frames that came unasked, and were taken
 */
public record Counters(
    long requests,
    long timeouts,
    long retries,
    long crcErrors,
    long refusals,
    long overruns,
    long strays,
    long frames) {}
