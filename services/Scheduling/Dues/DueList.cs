namespace Calibration.Scheduling.Dues;

/// <summary>The due list's other orders. Its own is that of <see cref="DueRow.Place"/>.</summary>
internal sealed class DueList()
    : SortedListing<DueRow, DueItem>(
        ServiceNames.Scheduling,
        "due",
        item => item.Id,
        new("dueDate", "data #>> '{item,dueDate}'", item => item.DueDate),
        new("name", "coalesce(data #>> '{item,name}', '') || ' ' || coalesce(data #>> '{item,serial}', '')", item =>
            $"{item.Name} {item.Serial}"
        ),
        new("owner", OwnerName, item => item.Customer, Indexed: false),
        new("number", "data #>> '{item,number}'", item => item.Number)
    )
{
    /// <summary>All that a search looks through.</summary>
    public const string SearchText = $$"""
        concat_ws(chr(10), d.data #>> '{item,name}', d.data #>> '{item,serial}', d.data #>> '{item,assetNumber}',
          d.data #>> '{item,location}', d.data #>> '{item,number}', {{OwnerName}})
        """;

    private const string OwnerName = """
        coalesce((select a.data ->> 'name' from scheduling.mt_doc_addressee a where a.tenant_id = d.tenant_id and a.id = d.customer_id),
          d.data #>> '{item,customer}')
        """;
}
