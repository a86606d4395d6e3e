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

    /// <summary>The lab's key, made now if it has none.</summary>
    public async Task<SealKey> PresentAsync(UnitOfWork work, Loaded<LabSettings> settings, Lab lab)
    {
        if (settings.State?.SealKey is not { } sha256)
        {
            return Make(work, settings, lab);
        }

        if (!opened.TryGet(sha256, out var key))
        {
            var stored = await work.Session.QueryAsync<string>(
                $"select secret from {ServiceNames.Certification}.seal_keys where lab = ? and sha256 = ?",
                lab.Id,
                sha256
            );
            key = SealKey.Import(ring.Unprotect(Convert.FromBase64String(stored.Single()), Purpose(lab)));
            opened.AddOrUpdate(sha256, key);
        }

        return key;
    }

    public SealKey Make(UnitOfWork work, Loaded<LabSettings> settings, Lab lab)
    {
        var key = SealKey.Create($"{lab.Institute} {lab.Name}", work.Now);
        work.Session.QueueSqlCommand(
            $"insert into {ServiceNames.Certification}.seal_keys (lab, sha256, secret) values (?, ?, ?)",
            lab.Id,
            key.Sha256,
            Convert.ToBase64String(ring.Protect(key.Export(), Purpose(lab)))
        );
        settings.Append(new SealKeyMade(key.Sha256));
        opened.AddOrUpdate(key.Sha256, key);
        return key;
    }

    private static string Purpose(Lab lab) => "seal " + lab.Id;
}

internal sealed class SealKeysModule : IServiceModule
{
    public void Register(IServiceCollection services) =>
        services.AddSingleton<SealKeys>().AddSingleton<DocumentIssuer>();

    public void Configure(StoreOptions store) =>
        store.AddTable("seal_keys", ["lab text", "sha256 text"], "secret text");
}
