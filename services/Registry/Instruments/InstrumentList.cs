namespace Calibration.Registry.Instruments;

internal sealed class InstrumentList()
    : SortedListing<InstrumentState, Instrument>(
        ServiceNames.Registry,
        "instruments",
        instrument => instrument.Id,
        new(
            "device",
            "coalesce(data #>> '{details,device,name}', '') || ' ' || coalesce(data #>> '{details,device,serial}', '')",
            instrument => $"{instrument.Details.Device.Name} {instrument.Details.Device.Serial}"
        ),
        new("serial", "data #>> '{details,device,serial}'", instrument => instrument.Details.Device.Serial),
        new("owner", OwnerName, instrument => instrument.Customer, Indexed: false),
        new(
            "validUntil",
            $"case when {LastResult} ->> 'verdict' = 'FAIL' then '' else {LastResult} ->> 'validUntil' end",
            instrument => instrument.ValidUntil
        )
    )
{
    private const string OwnerName = """
        (select c.data #>> '{details,name}' from registry.mt_doc_customers c where c.tenant_id = d.tenant_id and c.id = d.customer_id)
        """;

    // The last of InstrumentState.Standing.
    private const string LastResult = """
        jsonb_path_query_array(data,
          '$.results[*].result ? (!exists(@.withdrawn) && !(@.kind == "IN_SERVICE" && @.verdict == "PASS"))') -> -1
        """;
}
