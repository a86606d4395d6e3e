using Calibration.Registry.Identity.Credentials;
using Calibration.Registry.Identity.Keys;
using Calibration.Registry.Identity.Labs;
using Calibration.Registry.Identity.Members;
using Calibration.Registry.Identity.People;
using Npgsql;

namespace Calibration.Registry.Identity.Sessions;

/// <summary>How a caller stands, read from the database at every call, so that a revocation holds at once in every replica.</summary>
internal sealed class Standings(NpgsqlDataSource database, Journal journal, Passwords passwords, IdTokens idTokens)
    : IStandings
{
    // One round trip, and five look-ups by primary key.
    private const string Query = $"""
        select
          (select data from registry.mt_doc_person where tenant_id = '{Journal.Institute}' and id = $1),
          (select data from registry.mt_doc_lab where tenant_id = '{Journal.Institute}' and id = $2),
          (select data from registry.mt_doc_member where tenant_id = $2 and id = $3),
          (select data from registry.mt_doc_integration_key where tenant_id = $2 and id = $4),
          (select expiry from registry.sessions where person = $1 and id = $5)
        """;

    public async Task<Caller> IntrospectAsync(Caller claimed, TimeSpan patience) => (await ReadAsync(claimed)).Caller;

    /// <exception cref="RefusalException">UNAUTHENTICATED, with the cause.</exception>
    public async Task<Standing> ReadAsync(Caller claimed)
    {
        await using var command = database
            .CreateCommand(Query)
            .With(
                claimed.PersonId,
                claimed.Lab?.Id ?? "",
                MemberState.IdOf(claimed.PersonId),
                claimed.KeyId,
                claimed.SessionId
            );
        await using var row = await command.ExecuteReaderAsync();
        await row.ReadAsync();
        var stored = new StoredAccess(
            row.State<PersonState>(0),
            row.State<LabState>(1)?.Lab,
            row.State<MemberState>(2),
            row.State<KeyState>(3),
            row.GetFieldValue<DateTimeOffset?>(4)
        );
        return Standing.Of(claimed, stored, journal.Clock.GetUtcNow());
    }

    public async Task ConfirmCredentialAsync(Caller signer, string credential)
    {
        if (credential.Length == 0)
        {
            throw Refuse.Invalid("credential", "credential_missing");
        }

        var person = (await journal.PersonAsync(signer.PersonId)).Enabled("");
        if (person.OutsideId.Length > 0)
        {
            await idTokens.ConfirmAsync(person, credential);
            return;
        }

        await passwords.ConfirmAsync(person, credential, "credential");
        if (person.MustChangePassword)
        {
            throw Refuse.Precondition("credential", "password_temporary");
        }
    }
}
