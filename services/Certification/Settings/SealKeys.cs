using BitFaster.Caching.Lru;
using Calibration.Certification.Issues;
using Calibration.Documents;
using Marten;
using Microsoft.Extensions.DependencyInjection;

namespace Calibration.Certification.Settings;

/// <summary>The labs' sealing keys. Each is stored encrypted under the key ring, so a copy of the database alone seals nothing.</summary>
internal sealed class SealKeys(KeyRing ring)
{
    private readonly ConcurrentLru<string, SealKey> opened = new(500);

    public static SealKey Create(Lab lab, DateTimeOffset now) => SealKey.Create($"{lab.Institute} {lab.Name}", now);

    public async Task<SealKey> OpenAsync(UnitOfWork work, string sha256)
    {
        if (!opened.TryGet(sha256, out var key))
        {
            var stored = await work.Session.QueryAsync<string>(
                $"select secret from {ServiceNames.Certification}.seal_keys where lab = ? and sha256 = ?",
                work.Lab,
                sha256
            );
            key = SealKey.Import(ring.Unprotect(Convert.FromBase64String(stored.Single()), Purpose(work.Lab)));
            opened.AddOrUpdate(sha256, key);
        }

        return key;
    }

    /// <summary>Makes a new key the lab's.</summary>
    public void Adopt(UnitOfWork work, Loaded<LabSettings> settings, SealKey key)
    {
        work.Session.QueueSqlCommand(
            $"insert into {ServiceNames.Certification}.seal_keys (lab, sha256, secret) values (?, ?, ?)",
            work.Lab,
            key.Sha256,
            Convert.ToBase64String(ring.Protect(key.Export(), Purpose(work.Lab)))
        );
        settings.Append(new SealKeyMade(key.Sha256));
    }

    private static string Purpose(string lab) => "seal " + lab;
}

internal sealed class SealKeysModule : IServiceModule
{
    public void Register(IServiceCollection services) =>
        services.AddSingleton<SealKeys>().AddSingleton<DocumentIssuer>();

    public void Configure(StoreOptions store) =>
        store.AddTable("seal_keys", ["lab text", "sha256 text"], "secret text");
}
