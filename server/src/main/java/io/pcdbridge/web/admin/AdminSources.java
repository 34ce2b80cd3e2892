package io.pcdbridge.web.admin;

import io.pcdbridge.access.trust.ClientCertificates;
import io.pcdbridge.scan.traffic.FaultArchive;
import io.pcdbridge.settings.ReloadControl;

/** The parts of the server that only these routes use. */
public record AdminSources(
    ClientCertificates certificates, ReloadControl reload, FaultArchive faults) {}
