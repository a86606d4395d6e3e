using Marten;

namespace Calibration.Scheduling.Addressees;

/// <param name="Email">Empty if there is none.</param>
[Event("addressee_noted")]
public sealed record AddresseeNoted(long SourceVersion, string Name, string Email);

/// <summary>A customer, or a member of the lab, by the id that the register gives them.</summary>
public sealed record Addressee(string Id, long SourceVersion, string Name, string Email) : IState<Addressee>
{
    public static Addressee? After(Addressee? state, EventEnvelope envelope) =>
        envelope.Data is AddresseeNoted noted
            ? new(envelope.StreamId, noted.SourceVersion, noted.Name, noted.Email)
            : state;
}

internal static class AddresseeBook
{
    public static async Task<Dictionary<string, Addressee>> AddresseesAsync(
        this IQuerySession session,
        IEnumerable<string> ids
    ) =>
        ids.Where(id => id.Length > 0).Distinct().ToArray() is { Length: > 0 } wanted
            ? (await session.LoadManyAsync<Addressee>(wanted)).ToDictionary(addressee => addressee.Id)
            : [];
}

internal sealed class AddresseeRows : IServiceModule
{
    public void Configure(StoreOptions store) => store.Snapshot<Addressee>("addressee", typeof(AddresseeNoted));
}
