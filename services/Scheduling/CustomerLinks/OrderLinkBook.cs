using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using Calibration.Scheduling.Secrets;
using Marten;

namespace Calibration.Scheduling.CustomerLinks;

/// <summary>Makes and finds links. Events hold a code's hash alone; the code is in the <see cref="SecretBox"/>.</summary>
internal sealed class OrderLinkBook(Journal journal, SecretBox secrets, ServiceSettings settings)
{
    public const int UsualDays = 90;
    public const int MostDays = 366;

    /// <summary>A new link, without its address, so that it may be a kept answer.</summary>
    public OrderLink Make(UnitOfWork work, string orderId, int days = UsualDays, string recipient = "")
    {
        var link = work.Start<OrderLinkState>(UnitOfWork.NewId("link"));
        var code = Base64Url.EncodeToString(secrets.Make(work, link.Id));
        link.Append(new OrderLinkCreated(orderId, Hash(code), work.Now.AddDays(days), recipient));
        return link.State!.Link;
    }

    public async Task<OrderLink> WithAddressAsync(string lab, OrderLink link)
    {
        var code = Base64Url.EncodeToString(await secrets.OpenAsync(lab, link.Id));
        return new(link) { Url = $"{settings.PublicUrl.AbsoluteUri.TrimEnd('/')}/progress/{code}" };
    }

    /// <summary>Looks across labs: the code is all that a customer has.</summary>
    /// <exception cref="RefusalException">It is unknown, expired or revoked.</exception>
    public async Task<OrderLinkState> OpenAsync(string code)
    {
        var hash = Hash(code);
        await using var session = journal.Query(Journal.Institute);
        var link = await session
            .Query<OrderLinkState>()
            .FirstOrDefaultAsync(row => row.CodeHash == hash && row.AnyTenant());
        if (link?.OpensAt(journal.Now) != true)
        {
            throw Refuse.NotFound("", "link_not_found");
        }

        return link;
    }

    private static string Hash(string code) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(code)));
}
