package dev.segue.controller.service;

import dev.segue.controller.feature.SwitchContext;
import dev.segue.controller.probing.Session;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Liveness;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.IpPacket;
import java.util.Optional;

/** Probes one attachment, at the same rate whether it answers or not. */
final class ServiceProbe extends Session {
  private final SwitchContext context;
  private final int discriminator;
  private final Runnable onChange;
  private ProbeForm form;
  private Liveness liveness;
  private Optional<Boolean> answers = Optional.empty();

  ServiceProbe(
      SwitchContext context,
      ProbeForm form,
      Liveness liveness,
      int discriminator,
      Runnable onChange) {
    this.context = context;
    this.form = form;
    this.liveness = liveness;
    this.discriminator = discriminator;
    this.onChange = onChange;
  }

  void configure(ProbeForm nextForm, Liveness nextLiveness) {
    if (!nextForm.equals(form) || !nextLiveness.equals(liveness)) {
      form = nextForm;
      liveness = nextLiveness;
      retuned(context.now());
    }
  }

  int discriminator() {
    return discriminator;
  }

  /** Empty until the first answer or the first silence. */
  Optional<Boolean> answers() {
    return answers;
  }

  String fault() {
    return silence(form.ping() ? "ping reply" : "BFD echo");
  }

  void receive(IpPacket packet, int port) {
    if (form.isAnswer(packet, port)) {
      answered(context.now());
      conclude(true);
    }
  }

  @Override
  protected long interval() {
    return liveness.interval().toNanos();
  }

  @Override
  protected int multiplier() {
    return liveness.multiplier();
  }

  @Override
  protected boolean transmit() {
    Attachment to = form.attachment();
    MacAddress mac = context.state().neighbour(to.out(), to.vlan()).orElse(to.mac());
    return context.send(
        Injection.EMIT, to.out().number(), 0, form.frame(mac, discriminator, sent()));
  }

  @Override
  protected void fellSilent(long now) {
    conclude(false);
  }

  private void conclude(boolean verdict) {
    if (!answers.equals(Optional.of(verdict))) {
      answers = Optional.of(verdict);
      onChange.run();
    }
  }
}
