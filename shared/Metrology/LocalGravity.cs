namespace Calibration.Metrology;

/// <summary>Gravity at a place, in m/s², where it has not been measured: JJG 59 annex E and JJG 159 annex C.</summary>
public static class LocalGravity
{
    private const double EarthRadiusM = 6371e3;

    /// <summary>The 68 cities of JJG 59 table E.1 and JJG 159 annex C. Erratum: the latter prints 9.7985 for 柳州.</summary>
    // csharpier-ignore
    public static IReadOnlyDictionary<string, decimal> Cities { get; } = new[]
    {
        ("北京", 9.8015m), ("上海", 9.7946m), ("天津", 9.8011m), ("重庆", 9.7914m),
        ("哈尔滨", 9.8066m), ("佳木斯", 9.8079m), ("牡丹江", 9.8051m), ("齐齐哈尔", 9.8080m),
        ("长春", 9.8048m), ("吉林", 9.8048m), ("沈阳", 9.8035m), ("大连", 9.8011m),
        ("丹东", 9.8019m), ("锦州", 9.8027m), ("石家庄", 9.7997m), ("阜新", 9.8032m),
        ("保定", 9.8003m), ("唐山", 9.8016m), ("张家口", 9.8000m), ("承德", 9.8017m),
        ("山海关", 9.8018m), ("太原", 9.7970m), ("大同", 9.7984m), ("乌兰里哈", 9.7994m),
        ("包头", 9.7986m), ("乌兰浩特", 9.8066m), ("海拉尔", 9.8081m), ("西安", 9.7944m),
        ("延安", 9.7955m), ("宝鸡", 9.7933m), ("潼关", 9.7951m), ("兰州", 9.7926m),
        ("西宁", 9.7911m), ("银川", 9.7961m), ("乌鲁木齐", 9.8015m), ("吐鲁番", 9.8024m),
        ("哈密", 9.8006m), ("拉萨", 9.7799m), ("成都", 9.7913m), ("昆明", 9.7836m),
        ("贵阳", 9.7868m), ("南宁", 9.7877m), ("柳州", 9.7885m), ("郑州", 9.7966m),
        ("洛阳", 9.7961m), ("开封", 9.7966m), ("武汉", 9.7936m), ("汉口", 9.7936m),
        ("宜昌", 9.7933m), ("长沙", 9.7915m), ("衡阳", 9.7907m), ("广州", 9.7883m),
        ("惠阳", 9.7882m), ("海口", 9.7863m), ("南昌", 9.7920m), ("九江", 9.7928m),
        ("福州", 9.7891m), ("杭州", 9.7936m), ("南京", 9.7949m), ("浦口", 9.7951m),
        ("徐州", 9.7967m), ("合肥", 9.7947m), ("蚌埠", 9.7954m), ("安庆", 9.7936m),
        ("芜湖", 9.7944m), ("济南", 9.7988m), ("青岛", 9.7985m), ("德州", 9.7995m),
    }.ToDictionary(StringComparer.Ordinal).AsReadOnly();

    /// <summary>The table's value for a city, or null if it has none. Spaces and a final 市 are ignored.</summary>
    public static decimal? OfCity(string city)
    {
        var name = string.Concat(city.Where(character => !char.IsWhiteSpace(character)));
        return Cities.TryGetValue(name.EndsWith('市') ? name[..^1] : name, out var gravity) ? gravity : null;
    }

    /// <summary>Formula (E.1): g = 9.80665·(1 − 0.00265·cos 2φ)/(1 + 2h/R).</summary>
    public static decimal At(decimal latitudeDeg, decimal altitudeM) =>
        Rounding.ToDecimal(
            9.80665
                * (1 - (0.00265 * double.CosPi(Rounding.ToDouble(latitudeDeg) / 90)))
                / (1 + (2 * Rounding.ToDouble(altitudeM) / EarthRadiusM))
        );
}
