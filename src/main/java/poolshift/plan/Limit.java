package poolshift.plan;

import poolshift.model.Group;

/**
 * A ceiling on what a group's tasks draw together, in each slot from one up to but not including another. Where limits
 * overlap, each holds.
 *
 * @param eventId what a shortfall is put down to; one event may make several limits
 */
public record Limit(String eventId, Group group, int fromSlot, int untilSlot, long watts) {}
