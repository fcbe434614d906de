package dev.segue.mapping.rules.internal.draft;

import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Service;
import dev.segue.mapping.rules.Place;
import dev.segue.mapping.rules.internal.parts.Bounds;
import dev.segue.mapping.rules.internal.parts.FieldRules;
import dev.segue.mapping.rules.internal.parts.NameRules;
import dev.segue.mapping.rules.internal.parts.ServiceRules;
import dev.segue.mapping.rules.internal.parts.TimeBounds;
import dev.segue.mapping.rules.internal.report.ModelSite;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Checks a draft's services. */
final class DraftServices {
  private final DraftContext context;

  DraftServices(DraftContext context) {
    this.context = context;
  }

  void check(Service service) {
    ModelSite at = context.site(Place.Kind.SERVICE, service.name());
    context.rules.names.claimService(service.name(), at);
    List<Service.Instance> instances = service.instances();
    ServiceRules.checkInstanceCount(instances.size(), at.field("instances"));
    for (int i = 0; i < instances.size(); i++) {
      Service.Instance instance = instances.get(i);
      ModelSite atInstance = at.child(Place.Kind.INSTANCE, instance.name());
      // Segments name instances by number, so renumbering them here would redirect traffic.
      if (instance.number() != i + 1
          || (i > 0 && instances.get(i - 1).name().compareTo(instance.name()) >= 0)) {
        atInstance.error(
            "instances must have different names, be sorted by name, and be numbered from 1");
      }
      checkInstance(service.name(), instance, atInstance);
    }
    DraftValues.checkLiveness(service.liveness(), at.field("liveness"));
    TimeBounds.WAIT_TO_RESTORE.check(service.waitToRestore(), at.field("wait-to-restore"));
  }

  private void checkInstance(String service, Service.Instance instance, ModelSite at) {
    NameRules.checkInstance(instance.name(), at);
    instance.attributes().forEach(name -> NameRules.checkAttribute(name, at.field("attributes")));
    DraftValues.hasItems(instance.attachments(), at.field("ports"));
    Map<String, Attachment> byNode = new HashMap<>();
    for (Attachment attachment : instance.attachments()) {
      ModelSite atPort = at.child(Place.Kind.PORT, attachment.out().toString());
      DraftValues.checkListedIn("service", attachment.service(), service, atPort);
      DraftValues.checkListedIn("instance", attachment.instance(), instance.name(), atPort);
      checkAttachment(attachment, atPort);
      ServiceRules.addAttachment(byNode, attachment, atPort);
    }
  }

  private void checkAttachment(Attachment attachment, ModelSite at) {
    if (attachment.vlan() != 0) {
      Bounds.VLAN.check(attachment.vlan(), at.field("vlan"));
    }
    Bounds.MTU.check(attachment.mtu(), at.field("mtu"));
    FieldRules.unicast(attachment.mac(), at.field("mac"));
    ModelSite addresses = at.field("addresses");
    if (attachment.ipv4().subnet().isIp6() || !attachment.ipv6().subnet().isIp6()) {
      addresses.error("a service's port takes one IPv4 and one IPv6 address, in that order");
    }
    FieldRules.serviceAddress(attachment.ipv4(), addresses);
    FieldRules.serviceAddress(attachment.ipv6(), addresses);
    if (context.isPort(attachment.out(), at)
        && context.isPort(attachment.in(), at.field("in"))
        && ServiceRules.returnsToSender(attachment.out(), attachment.in(), at.field("in"))) {
      context.rules.services.claimPorts(attachment, at, at.field("in"), at.field("vlan"));
    }
  }
}
