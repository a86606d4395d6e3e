using System.Security.Cryptography;
using Marten;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;

namespace Calibration.Scheduling.Secrets;

/// <summary>Webhook keys and feed codes. They are kept encrypted, and never in an event or a remembered answer.</summary>
internal sealed class SecretBox(NpgsqlDataSource database, KeyRing keys)
{
    /// <summary>Makes 32 random bytes, which are kept if the change is.</summary>
    public byte[] Make(UnitOfWork work, string id)
    {
        var secret = RandomNumberGenerator.GetBytes(32);
        work.Session.QueueSqlCommand(
            "insert into scheduling.secrets (lab, id, secret) values (?, ?, ?)",
            work.Lab,
            id,
            keys.Protect(secret, Purpose(work.Lab, id))
        );
        return secret;
    }

    public async Task<byte[]> OpenAsync(string lab, string id)
    {
        await using var command = database.CreateCommand(
            "select secret from scheduling.secrets where lab = $1 and id = $2"
        );
        command.Parameters.AddWithValue(lab);
        command.Parameters.AddWithValue(id);
        if (await command.ExecuteScalarAsync() is not byte[] stored)
        {
            throw new InvalidDataException($"The secret {id} is missing.");
        }

        return keys.Unprotect(stored, Purpose(lab, id));
    }

    // A row that is copied to another lab or id does not decrypt there.
    private static string Purpose(string lab, string id) => $"scheduling/{lab}/{id}";
}

internal sealed class SecretsModule : IServiceModule
{
    public void Register(IServiceCollection services) => services.AddSingleton<SecretBox>();

    public void Configure(StoreOptions store) => store.AddTable("secrets", ["lab text", "id text"], "secret bytea");
}
