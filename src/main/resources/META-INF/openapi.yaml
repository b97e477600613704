openapi: 3.1.0
info:
  title: Poolshift
  version: "1"
  description: >-
    Shows and steers a fleet of pool pumps. A route named after an MQTT topic gives or takes that topic's payload.
    Times are ISO 8601, in the gateway's zone and on its clock. A body is read by its content, whatever its Content-Type.
security:
  - token: []
  - {}
tags:
  - {name: Now, description: The fleet as it is.}
  - {name: Steering, description: Needs the steering token. Answered once the next GET will show it.}
  - {name: Events, description: "Limits and targets for a group and a time. PUT and DELETE are steering."}
  - {name: History, description: What is stored.}
paths:
  /api/fleet:
    get:
      tags: [Now]
      operationId: getFleet
      summary: The fleet's totals, as state/fleet
      responses:
        "200": {description: The totals., content: {application/json: {schema: {$ref: "#/components/schemas/Fleet"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/pumps:
    get:
      tags: [Now]
      operationId: listPumps
      summary: Search the pumps
      parameters:
        - $ref: "#/components/parameters/q"
        - $ref: "#/components/parameters/group"
        - $ref: "#/components/parameters/state"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/limit"
      responses:
        "200":
          description: One page of those that match.
          content:
            application/json:
              schema:
                type: object
                properties:
                  total: {type: integer}
                  pumps: {type: array, items: {$ref: "#/components/schemas/Pump"}}
        default: {$ref: "#/components/responses/Problem"}
  /api/pumps/{id}:
    get:
      tags: [Now]
      operationId: getPump
      summary: One pump, as state/pump/{id}
      parameters:
        - $ref: "#/components/parameters/id"
      responses:
        "200": {description: The pump., content: {application/json: {schema: {$ref: "#/components/schemas/Pump"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/groups:
    get:
      tags: [Now]
      operationId: listGroups
      summary: The groups, each as state/group/{path}
      parameters:
        - $ref: "#/components/parameters/group"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/limit"
      responses:
        "200":
          description: One page. A group comes just before those below it.
          content:
            application/json:
              schema:
                type: object
                properties:
                  total: {type: integer}
                  groups: {type: array, items: {$ref: "#/components/schemas/Group"}}
        default: {$ref: "#/components/responses/Problem"}
  /api/plan:
    get:
      tags: [Now]
      operationId: getPlan
      summary: The plan in force, as state/plan
      responses:
        "200": {description: The plan., content: {application/json: {schema: {$ref: "#/components/schemas/Plan"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/flex:
    get:
      tags: [Now]
      operationId: getFlex
      summary: Today's generalized battery, as state/flex
      responses:
        "200": {description: The battery., content: {application/json: {schema: {$ref: "#/components/schemas/Flex"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/alerts:
    get:
      tags: [Now]
      operationId: listAlerts
      summary: The open alerts, as state/alerts
      responses:
        "200":
          description: The most pressing first.
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Alert"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/schedule:
    get:
      tags: [Now]
      operationId: getSchedule
      summary: Each pump's runs today, planned and measured
      parameters:
        - $ref: "#/components/parameters/q"
        - $ref: "#/components/parameters/group"
        - $ref: "#/components/parameters/state"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/limit"
      responses:
        "200":
          description: One page of those that match.
          content:
            application/json:
              schema:
                type: object
                properties:
                  total: {type: integer}
                  pumps: {type: array, items: {$ref: "#/components/schemas/Schedule"}}
        default: {$ref: "#/components/responses/Problem"}
  /api/pumps/{id}/schedule:
    get:
      tags: [Now]
      operationId: getPumpSchedule
      summary: One pump's runs today
      parameters:
        - $ref: "#/components/parameters/id"
      responses:
        "200": {description: Its runs., content: {application/json: {schema: {$ref: "#/components/schemas/Schedule"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/overview:
    get:
      tags: [Now]
      operationId: getOverview
      summary: All that a dashboard needs, from one instant
      responses:
        "200":
          description: Its size does not grow with the fleet.
          content:
            application/json:
              schema:
                type: object
                properties:
                  zone: {type: string}
                  speed: {type: number, description: How many times as fast as real time the gateway's clock runs.}
                  may_steer: {type: boolean, description: Whether this request's sender may give orders.}
                  largest_pump_kw: {type: number}
                  groups: {type: integer, description: How many there are.}
                  events:
                    type: array
                    maxItems: 50
                    description: The scheduled and active ones that start first.
                    items: {$ref: "#/components/schemas/Event"}
                  fleet: {$ref: "#/components/schemas/Fleet"}
                  intervals: {type: array, items: {$ref: "#/components/schemas/Interval"}}
                  flex: {$ref: "#/components/schemas/Flex"}
                  alerts: {type: array, maxItems: 50, items: {$ref: "#/components/schemas/Alert"}}
                  forecast: {oneOf: [{$ref: "#/components/schemas/LastForecast"}, {type: "null"}]}
        default: {$ref: "#/components/responses/Problem"}
  /api/pumps/{id}/mode:
    put:
      tags: [Steering]
      operationId: setMode
      summary: Override a pump, as control/pump/{id}
      description: >-
        service holds the pump off until auto. auto also clears a dry-run stop and a local hold. After opt-out only an
        emergency limits the pump; without a time, that lasts until auto.
      parameters:
        - $ref: "#/components/parameters/id"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [mode]
              additionalProperties: false
              properties:
                mode: {$ref: "#/components/schemas/Mode"}
                minutes: {$ref: "#/components/schemas/Minutes"}
                until: {$ref: "#/components/schemas/Time"}
            example: {mode: "on", minutes: 60}
          text/plain: {schema: {$ref: "#/components/schemas/Mode"}}
      responses:
        "200": {$ref: "#/components/responses/Result"}
        default: {$ref: "#/components/responses/Problem"}
  /api/limit:
    put:
      tags: [Steering]
      operationId: setLimit
      summary: Limit the fleet's power, as control/limit
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [kw]
              additionalProperties: false
              properties:
                kw: {type: number, minimum: 0}
                minutes: {$ref: "#/components/schemas/Minutes"}
            example: {kw: 20, minutes: 120}
          text/plain: {schema: {type: string, description: "A number of kW, or none to lift the limit."}, example: none}
      responses:
        "200": {$ref: "#/components/responses/Result"}
        default: {$ref: "#/components/responses/Problem"}
  /api/events:
    get:
      tags: [Events]
      operationId: listEvents
      summary: The events, the last one made first
      parameters:
        - $ref: "#/components/parameters/eventState"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/limit"
      responses:
        "200":
          description: One page. An id that was used again is there once for each of its events that began.
          content:
            application/json:
              schema:
                type: object
                properties:
                  total: {type: integer}
                  events: {type: array, items: {$ref: "#/components/schemas/Event"}}
        default: {$ref: "#/components/responses/Problem"}
  /api/events.csv:
    get:
      tags: [Events]
      operationId: exportEvents
      summary: Every event, for a spreadsheet
      parameters:
        - $ref: "#/components/parameters/eventState"
      responses:
        "200": {$ref: "#/components/responses/Csv"}
        default: {$ref: "#/components/responses/Problem"}
  /api/events/{id}:
    parameters:
      - $ref: "#/components/parameters/id"
    get:
      tags: [Events]
      operationId: getEvent
      summary: The newest event with this id, and its intervals
      responses:
        "200": {description: The event., content: {application/json: {schema: {$ref: "#/components/schemas/Event"}}}}
        default: {$ref: "#/components/responses/Problem"}
    put:
      tags: [Events]
      operationId: setEvent
      summary: Make, replace or preview an event, as control/event/{id}
      parameters:
        - name: preview
          in: query
          description: Changes nothing, and says what the event would do.
          schema: {type: boolean, default: false}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/EventTerms"}
            example: {start: "2026-07-14T16:00:00-07:00", minutes: 180, group: north, limit_kw: 0}
      responses:
        "200":
          description: It was carried out, or this is its preview.
          content:
            application/json:
              schema: {anyOf: [{$ref: "#/components/schemas/Result"}, {$ref: "#/components/schemas/Preview"}]}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Events]
      operationId: cancelEvent
      summary: Cancel a scheduled or active event
      responses:
        "200": {$ref: "#/components/responses/Result"}
        default: {$ref: "#/components/responses/Problem"}
  /api/forecast:
    put:
      tags: [Steering]
      operationId: setForecast
      summary: Replace the times that a forecast covers, as the forecast topic
      requestBody:
        required: true
        description: A forecast in any supported format, of up to 4 MB.
        content:
          application/json:
            schema: {type: object}
            example: {start: "2024-06-21T10:00:00Z", step_minutes: 60, kw: [0, 12.5, 20]}
          application/octet-stream: {schema: {type: string, format: binary}}
      responses:
        "200":
          description: It was taken.
          content: {application/json: {schema: {$ref: "#/components/schemas/LastForecast"}}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Steering]
      operationId: endForecast
      summary: End the plain forecast
      responses:
        "200":
          description: It counts no longer.
          content: {application/json: {schema: {$ref: "#/components/schemas/LastForecast"}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/forecast/{source}:
    parameters:
      - {name: source, in: path, required: true, schema: {type: string, pattern: "^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$"}}
    put:
      tags: [Steering]
      operationId: setSourceForecast
      summary: Replace the times that a forecast covers in one source, as forecast/{source}
      description: Sources add up.
      requestBody:
        required: true
        description: A forecast in any supported format, of up to 4 MB.
        content:
          application/json: {schema: {type: object}}
          application/octet-stream: {schema: {type: string, format: binary}}
      responses:
        "200":
          description: It was taken.
          content: {application/json: {schema: {$ref: "#/components/schemas/LastForecast"}}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Steering]
      operationId: endSource
      summary: End one source
      responses:
        "200":
          description: It counts no longer.
          content: {application/json: {schema: {$ref: "#/components/schemas/LastForecast"}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/days:
    get:
      tags: [History]
      operationId: listDays
      summary: The days that have ended, newest first
      parameters:
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/limit"
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                properties:
                  total: {type: integer}
                  days:
                    type: array
                    items:
                      type: object
                      properties:
                        date: {type: string, format: date}
                        pumps: {type: integer}
                        complete: {type: integer, description: How many got their hours.}
                        hours_done: {type: number}
                        hours_due: {type: number}
                        starts: {type: integer}
        default: {$ref: "#/components/responses/Problem"}
  /api/days/{date}/intervals:
    get:
      tags: [History]
      operationId: getIntervals
      summary: A day's intervals as they went
      parameters:
        - $ref: "#/components/parameters/date"
      responses:
        "200":
          description: Those that the gateway did not see are missing.
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Interval"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/days/{date}/intervals.csv:
    get:
      tags: [History]
      operationId: exportIntervals
      summary: A day's intervals, for a spreadsheet
      parameters:
        - $ref: "#/components/parameters/date"
      responses:
        "200": {$ref: "#/components/responses/Csv"}
        default: {$ref: "#/components/responses/Problem"}
  /api/days/{date}/pumps:
    get:
      tags: [History]
      operationId: getResults
      summary: How each pump's day ended
      parameters:
        - $ref: "#/components/parameters/date"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/limit"
      responses:
        "200":
          description: One page; those that went short come first.
          content:
            application/json:
              schema:
                type: object
                properties:
                  total: {type: integer}
                  pumps:
                    type: array
                    items:
                      type: object
                      properties:
                        date: {type: string, format: date}
                        id: {type: string}
                        name: {type: string}
                        hours_done: {type: number}
                        hours_due: {type: number}
                        starts: {type: integer}
                        complete: {type: boolean}
        default: {$ref: "#/components/responses/Problem"}
  /api/days/{date}/pumps.csv:
    get:
      tags: [History]
      operationId: exportResults
      summary: How each pump's day ended, for a spreadsheet
      parameters:
        - $ref: "#/components/parameters/date"
      responses:
        "200": {$ref: "#/components/responses/Csv"}
        default: {$ref: "#/components/responses/Problem"}
  /api/audit:
    get:
      tags: [History]
      operationId: listOrders
      summary: Every order from MQTT or HTTP, newest first
      parameters:
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/limit"
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                properties:
                  total: {type: integer}
                  orders:
                    type: array
                    items:
                      type: object
                      properties:
                        time: {type: string, format: date-time}
                        origin: {type: string}
                        accepted: {type: boolean}
                        message: {type: string}
        default: {$ref: "#/components/responses/Problem"}
components:
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: The read token, or the steering token, which also reads. On loopback with no token set, none is needed.
  parameters:
    id: {name: id, in: path, required: true, schema: {type: string}}
    date: {name: date, in: path, required: true, description: A local day., schema: {type: string, format: date}}
    offset: {name: offset, in: query, schema: {type: integer, minimum: 0, default: 0}}
    limit: {name: limit, in: query, schema: {type: integer, minimum: 0, maximum: 1000, default: 100}}
    q: {name: q, in: query, description: "Part of an id or a name, in any case.", schema: {type: string}}
    group: {name: group, in: query, description: "Only this group, and what lies below it.", schema: {type: string}}
    eventState: {name: state, in: query, schema: {$ref: "#/components/schemas/EventState"}}
    state:
      name: state
      in: query
      description: held is any override, local hold or dry-run stop.
      schema: {type: string, enum: [all, "on", "off", at-risk, offline, held, opted-out], default: all}
    sort:
      name: sort
      in: query
      description: The fleet file's order, pumps at risk first, or by first planned start.
      schema: {type: string, enum: [fleet, risk, start], default: fleet}
  responses:
    Result:
      description: It was carried out.
      content: {application/json: {schema: {$ref: "#/components/schemas/Result"}}}
    Csv:
      description: The JSON route's fields as columns. Text that a spreadsheet would take for a formula gets an apostrophe.
      content: {text/csv: {schema: {type: string}}}
    Problem:
      description: >-
        400 bad input; 401 no token or a wrong one; 403 not allowed; 404 unknown pump, event or route; 405 wrong method;
        408 a body too slow; 413 a body too large; 429 too many requests; 503 starting, no answer in time,
        too many previews, or an order while the database cannot be read.
      content:
        application/problem+json:
          schema:
            type: object
            properties:
              type: {type: string}
              title: {type: string}
              status: {type: integer}
              detail: {type: string, description: The reason in plain words.}
  schemas:
    Mode: {type: string, enum: [auto, "on", "off", service, opt-out]}
    Time:
      type: [string, "null"]
      description: ISO 8601. Without an offset it is in the gateway's zone, and refused if a change of the clocks leaves a doubt.
    Result:
      type: object
      properties:
        topic: {type: string, description: "The route and the sender, as the audit log has them."}
        accepted: {type: boolean}
        message: {type: string}
        stored:
          type: boolean
          description: False if the order is in force but not yet on the disk, so that a restart would forget it.
    Minutes: {type: number, exclusiveMinimum: 0, maximum: 527040, default: 120}
    Fleet:
      type: object
      properties:
        time: {type: string, format: date-time}
        target_kw: {type: number}
        planned_kw: {type: number}
        load_kw: {type: number, description: As the pumps report it; rated power where one has no meter.}
        pumps: {type: integer}
        pumps_on: {type: integer}
        pumps_online: {type: integer}
        pumps_at_risk: {type: integer, description: Those whose hours no longer fit.}
        alerts: {type: integer}
        generation_kw: {type: [number, "null"], description: "The last measurement on the fleet's scale, unless stale."}
        temperature_c: {type: [number, "null"]}
        frost: {type: boolean}
        limit_kw: {type: [number, "null"]}
        limit_until: {type: [string, "null"], format: date-time}
        events: {type: integer, description: How many are scheduled or active.}
        event:
          type: [string, "null"]
          description: The id of the active or next event. One without an end counts only if there is no other.
        event_state: {type: [string, "null"]}
        event_start: {type: [string, "null"], format: date-time}
        event_end: {type: [string, "null"], format: date-time}
    Pump:
      type: object
      properties:
        id: {type: string}
        name: {type: string}
        group: {type: [string, "null"]}
        "on": {type: boolean}
        online: {type: boolean}
        power_w: {type: integer}
        mode: {$ref: "#/components/schemas/Mode"}
        mode_until: {type: [string, "null"], format: date-time}
        reason:
          type: string
          enum: [service, local, dry-run, override, closed, frost, limit, window, motor, hours, plan]
        explanation: {type: string}
        hours_done: {type: number}
        hours_due: {type: number, description: The day's total.}
        short_hours: {type: number, description: What it will miss today as things stand.}
        starts: {type: integer}
        at_risk: {type: boolean}
        next_change: {type: [string, "null"], format: date-time}
    Group:
      type: object
      properties:
        group: {type: string, description: Its path.}
        load_kw: {type: number}
        planned_kw: {type: number}
        limit_kw: {type: [number, "null"], description: The lowest in force on this very group.}
        pumps: {type: integer}
        pumps_on: {type: integer}
    EventTerms:
      type: object
      description: It needs limit_kw or target_kw. It starts now and lasts until it is cancelled, unless it says otherwise.
      additionalProperties: false
      properties:
        id: {type: [string, "null"], description: The same as the route's.}
        start: {$ref: "#/components/schemas/Time"}
        end: {$ref: "#/components/schemas/Time"}
        minutes: {type: [number, "null"], exclusiveMinimum: 0, maximum: 527040, description: In place of end.}
        group: {type: [string, "null"], description: "Without it, the whole fleet."}
        limit_kw: {type: [number, "null"], minimum: 0}
        target_kw: {type: [number, "null"], minimum: 0, description: For the whole fleet only.}
        emergency: {type: [boolean, "null"], default: false, description: "It binds pumps that have opted out, too."}
        return_minutes: {type: [number, "null"], minimum: 0, maximum: 240, default: 5}
    EventState: {type: string, enum: [scheduled, active, done, cancelled]}
    Event:
      type: object
      description: Its figures count the part that has passed.
      properties:
        id: {type: string}
        start: {type: string, format: date-time}
        end: {type: [string, "null"], format: date-time, description: Null if it lasts until it is cancelled.}
        group: {type: [string, "null"], description: Null for the whole fleet.}
        limit_kw: {type: [number, "null"]}
        target_kw: {type: [number, "null"]}
        emergency: {type: boolean}
        return_minutes: {type: number}
        state: {$ref: "#/components/schemas/EventState"}
        origin: {type: string}
        baseline_kwh: {type: number, description: By the plan as it would have been without the event.}
        history_baseline_kwh: {type: [number, "null"], description: The mean of the last ten like days without an event.}
        load_kwh: {type: number}
        peak_kw: {type: number}
        shed_kwh: {type: number, description: baseline_kwh less load_kwh.}
        rebound_kw: {type: number, description: The most that the group drew above the baseline in the hour after.}
        pumps_short: {type: integer}
        pumps_opted_out: {type: integer}
        pumps_unreached: {type: integer}
        intervals:
          type: array
          description: Only from the event's own route. From its start, but at most a day back, to an hour after its end.
          items:
            type: object
            properties:
              start: {type: string, format: date-time}
              end: {type: string, format: date-time}
              baseline_kw: {type: number}
              load_kw: {type: [number, "null"], description: Null until it has passed.}
    Preview:
      type: object
      properties:
        shed_kwh: {type: number}
        pumps_short: {type: integer}
        short_kwh: {type: number}
        least_limit_kw:
          type: [number, "null"]
          description: The lowest limit for that time and group that makes no further pool go short. Null for a target.
    Plan:
      type: object
      properties:
        policy: {type: string}
        start: {type: string, format: date-time}
        slot_minutes: {type: integer}
        target_kw: {type: array, items: {type: number}}
        load_kw: {type: array, items: {type: number}, description: As planned.}
        mismatch_kwh: {type: number}
        lower_bound_kwh: {type: number}
        solve_ms: {type: number}
    Flex:
      type: object
      properties:
        start: {type: string, format: date-time}
        slot_minutes: {type: integer}
        max_kw: {type: array, items: {type: number}, description: One for each slot.}
        min_kwh: {type: array, items: {type: number}, description: One for each slot boundary.}
        max_kwh: {type: array, items: {type: number}, description: One for each slot boundary.}
    Alert:
      type: object
      properties:
        kind: {type: string}
        pump: {type: [string, "null"]}
        name: {type: [string, "null"], description: The pump's name; only in the overview.}
        since: {type: string, format: date-time}
        message: {type: string}
    Interval:
      type: object
      properties:
        start: {type: string, format: date-time}
        end: {type: string, format: date-time}
        target_kw: {type: number}
        planned_kw: {type: number}
        load_kw: {type: [number, "null"], description: Measured; null until the interval has ended.}
        generation_kw: {type: [number, "null"], description: "Measured, on the fleet's scale."}
    Schedule:
      type: object
      properties:
        id: {type: string}
        name: {type: string}
        at_risk: {type: boolean}
        planned: {type: array, items: {$ref: "#/components/schemas/Run"}}
        ran: {type: array, items: {$ref: "#/components/schemas/Run"}}
    Run:
      type: object
      properties:
        start: {type: string, format: date-time}
        end: {type: string, format: date-time}
    LastForecast:
      type: object
      properties:
        accepted: {type: boolean}
        message: {type: string}
        error: {type: string}
        time: {type: string, format: date-time}
